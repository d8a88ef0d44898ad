"""How a run on Gurobi or HiGHS starts, reports, stops and fails."""

import os
import re
import signal
import subprocess
import sys
import threading

import pytest

from itpbench import InputError, Instance, Run, generate, solve
from itpbench.methods.initial import initial_solution
from itpbench.mip.scaled import Scaled
from tests.brute_force import random_instance
from tests.known import ROOT, cases

HIGHS = {"backend": "highs"}
SMALL = Instance(
    [[60, 120], [75, 150]], [[40, 80], [35, 70], [60, 120]], [[12, 85, 90], [64, 77, 9]]
)
HARD = generate(20, 20, seed=1)
both_backends = pytest.mark.parametrize("options", [{}, HIGHS], ids=["gurobi", "highs"])


def test_the_initial_scenario_ships_the_most_with_amounts_raised_in_order():
    instance = Instance([[1, 5], [2, 6]], [[1, 4], [2, 7], [3, 9]], [[1, 2, 3], [6, 5, 4]])
    reports = []
    first = initial_solution(Scaled(instance), Run(instance, reports.append))
    assert (reports[0].supply.tolist(), reports[0].demand.tolist()) == ([5, 6], [4, 4, 3])
    assert first.x.tolist() == [[4, 1, 0], [0, 3, 3]]


@pytest.mark.parametrize(
    ("solver", "options"),
    [
        ("indicator", {}),
        ("indicator", {"duality_cut": True, "balanced_totals": True}),
        ("bigm", {}),
    ],
    ids=str,
)
def test_gurobi_accepts_the_initial_solution(solver, options, tmp_path):
    barred = [Instance(**case["instance"]) for case in cases("barred")[:15]]
    for seed, instance in enumerate([HARD, *map(random_instance, range(15)), *barred]):
        if instance.weakly_feasible:
            log = tmp_path / f"{seed}.log"
            solve(instance, solver, options=options | {"SolutionLimit": 1}, log_file=log)
            assert "Loaded user MIP start" in log.read_text(), seed
    solve(SMALL, solver, options={"initial_solution": False}, log_file=tmp_path / "cold.log")
    assert "MIP start" not in (tmp_path / "cold.log").read_text()


def test_highs_accepts_the_initial_solution(tmp_path):
    solve(SMALL, "bigm", options=HIGHS, log_file=tmp_path / "log")
    assert re.search(r"MIP (start )?solution.* feasible", (tmp_path / "log").read_text())


@both_backends
def test_the_log_is_appended_and_nothing_is_printed(options, tmp_path, capfd):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    solve(SMALL, "bigm", options=options, log_file=log)
    solve(SMALL, "bigm", options=options)
    assert re.match(r"earlier\n.*(Gurobi|HiGHS)", log.read_text(), re.DOTALL)
    assert capfd.readouterr().out == ""


@both_backends
def test_the_trace_has_rising_values_and_falling_bounds_but_no_placeholder(options):
    result = solve(generate(5, 6, seed=2), "bigm", options=options)
    values, bounds = ([row[k] for row in result.trace if row[k] is not None] for k in (1, 2))
    assert values == sorted(values) and len(set(values)) > 1
    assert bounds == sorted(bounds, reverse=True) and len(set(bounds)) > 1
    assert bounds[0] < 1e9 and bounds[-1] == values[-1] == result.value
    assert result.nodes >= 1


@pytest.mark.parametrize(
    ("solver", "options", "unit"),
    [
        ("indicator", {}, "gurobi"),
        ("bigm", HIGHS, "simplex iterations"),
        ("enumeration", {}, "LPs"),
        ("genetic", {}, "flow steps"),
    ],
    ids=str,
)
def test_work_repeats_exactly_and_grows_with_the_instance(solver, options, unit):
    small, again, large = (
        solve(generate(k, k, seed=2), solver, options=options) for k in (4, 4, 5)
    )
    assert small.work_unit == unit
    assert 0 < small.work == again.work < large.work


@both_backends
def test_a_search_on_large_numbers_keeps_its_bound_at_the_time_limit(options):
    small = generate(14, 14, seed=1)
    instance = small.replace(cost=small.cost.hi * 10_007 + 1)
    result = solve(instance, "bigm", options=options, time_limit=2)
    assert result.status == "time_limit"
    assert result.value <= solve(instance).value < result.bound


def test_bounded_duals_save_work():
    instance = generate(6, 6, seed=1)
    free, bounded = (solve(instance, "indicator", options={"bounded_duals": b}) for b in (0, 1))
    assert free.value == bounded.value == bounded.bound
    assert bounded.work < free.work


def test_the_duality_cut_lowers_the_first_bound():
    bounded, cut = (
        solve(generate(12, 12, seed=1), "indicator", options={on: True, "NodeLimit": 1, "Cuts": 0})
        for on in ("bounded_duals", "duality_cut")
    )
    assert cut.bound < 0.8 * bounded.bound


def test_the_trace_does_not_lag_behind_the_incumbent(tmp_path):
    # With the limit at one solution, the callback's own best value is still the placeholder.
    options = {"SolutionLimit": 1, "initial_solution": False}
    result = solve(HARD, "indicator", options=options, log_file=tmp_path / "log")
    logged = re.search(r"Best objective (\S+),", (tmp_path / "log").read_text())[1]
    assert {row[1] for row in result.trace} - {None} == {round(float(logged))}


@pytest.mark.parametrize("options", [{"TimeLimit": 0}, HIGHS | {"time_limit": 0}], ids=str)
def test_the_limit_may_strike_before_any_solution(options):
    result = solve(HARD, "bigm", options=options | {"initial_solution": False})
    assert (result.status, result.value, result.bound) == ("time_limit", None, None)
    assert solve(HARD, "bigm", options=options).value > 0


@pytest.mark.parametrize(
    ("solver", "options", "size"),
    [
        ("indicator", {}, 20),
        ("bilinear", {"mode": "global"}, 20),
        ("median", HIGHS, 20),
        ("bigm", HIGHS, 100),
        ("median", HIGHS, 1000),
    ],
    ids=str,
)
def test_the_time_limit_is_kept(solver, options, size):
    result = solve(generate(size, size, seed=1), solver, options=options, time_limit=0.3)
    assert result.status == "time_limit"
    assert result.seconds < 1.3


@both_backends
def test_ctrl_c_keeps_the_best_so_far(options, capfd):
    solve(SMALL, "bigm", options=options)  # Imports would otherwise take the signal.
    timer = threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    result = solve(HARD, "bigm", options=options, time_limit=20)
    timer.join()
    assert result.status == "interrupted"
    assert result.value > 0
    assert capfd.readouterr().out == ""


@both_backends
def test_an_exception_in_a_callback_ends_the_run_as_an_error(options, tmp_path):
    source = (ROOT / "solvers" / "bigm.py").read_text().replace("Run, bigm", "Run")
    model = (ROOT / "itpbench" / "methods" / "bigm.py").read_text()
    faulty = model.replace("data.scenario_of_plan(value(x))", "1 / 0")
    (tmp_path / "faulty.py").write_text(source + faulty)
    result = solve(HARD, tmp_path / "faulty.py", options=options, time_limit=20)
    assert result.status == "error"
    assert "ZeroDivisionError" in result.message
    assert result.value > 0 and result.seconds < 10


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"MIPFokus": 1}, "did you mean 'MIPFocus'"),
        ({"initial_solutoin": False}, "did you mean 'initial_solution'"),
        ({"MIPFocus": 9}, "from 0 to 3, not 9"),
        ({"MIPFocus": "high"}, "from 0 to 3, not 'high'"),
        ({"LogToConsole": 1}, "must stay 0"),
        (HIGHS | {"user_objective_scale": -3}, "must stay 0"),
        (HIGHS | {"user_bound_scale": 2}, "must stay 0"),
        (HIGHS | {"presolv": "off"}, "did you mean 'presolve'"),
        (HIGHS | {"mip_rel_gap": -1}, "mip_rel_gap cannot be -1"),
    ],
    ids=str,
)
def test_a_bad_parameter_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(SMALL, "bigm", options=options)


def test_parameters_reach_gurobi_and_override_ours(tmp_path):
    solve(SMALL, "median", options={"mipfocus": "2"}, log_file=tmp_path / "ours")
    solve(SMALL, "median", options={"Cuts": 2}, log_file=tmp_path / "theirs")
    assert {"MIPFocus  2", "Cuts  0"} <= set((tmp_path / "ours").read_text().splitlines())
    assert "Cuts  2" in (tmp_path / "theirs").read_text().splitlines()


@pytest.mark.parametrize(
    ("solver", "options"), [("indicator", {}), ("bilinear", {"mode": "global"})]
)
def test_a_model_past_the_bundled_licence_is_unavailable(solver, options, tmp_path):
    solve(SMALL, "indicator", log_file=tmp_path / "log")
    if "Restricted license" not in (tmp_path / "log").read_text():
        pytest.skip("Gurobi runs on a full licence here")
    result = solve(generate(100, 100, seed=1), solver, options=options)
    assert result.status == "unavailable"
    assert "GRB_LICENSE_FILE" in result.message


def test_highs_needs_no_gurobipy_and_python_exits_cleanly_if_it_overstays():
    script = """
import sys
sys.modules["gurobipy"] = None
from itpbench import generate, solve
print(solve(generate(2, 3), "bigm").status)
print(solve(generate(2, 3), "bigm", options={"backend": "highs"}).status)
print(solve(generate(150, 150), "median", options={"backend": "highs"}, time_limit=0.5).status)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.split() == ["unavailable", "optimal", "time_limit"]


def test_the_documented_solver_file_works(tmp_path):
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs/methods.md").read_text(), re.DOTALL)
    (tmp_path / "mine.py").write_text(example[1])
    result = solve(SMALL, tmp_path / "mine.py", options={"MIPFocus": 1})
    assert (result.status, result.value) == ("optimal", solve(SMALL, "enumeration").value)

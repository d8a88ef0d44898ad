"""Gurobi as it is with a licence of one's own: gurobi.env, credentials, servers and seats."""

import json
import math
import socket

import gurobipy
import pytest

from itpbench import Run, generate, solve
from itpbench.mip.gurobi_licence import start_when_free
from tests.sandbox import REPORT_TOP, itpbench, solver_source


def test_gurobi_env_is_recorded_and_counted_and_no_credential_is_kept(study):
    study.write("gurobi.env", "# Mine.\nMIPFocus 1\nLicenseID 7654321\n")
    variant = {"solver": "median", "server_password": "open-sesame", "Heuristics": 0.1}
    study.configure(solvers=["top", "mine"], variants={"mine": variant})
    study.snakemake("collect")
    plain, row = study.rows()
    changed = json.loads(row["gurobi_parameters"])
    assert (changed["MIPFocus"], changed["Heuristics"], changed["Threads"]) == (1, 0.1, 1)
    assert (plain["gurobi_parameters"], row["status"]) == ("", "optimal")
    assert study.result(row)["solver"]["gurobi_parameters"] == changed
    assert "Set parameter ServerPassword" in (study.results / "logs/mine/a-seed0.log").read_text()

    study.write("gurobi.env", "MIPFocus 2\nLicenseID 7654321\n")
    assert study.solved_by("collect") == {"mine/a-seed0"}
    for path in filter(lambda path: path.is_file(), study.results.rglob("*")):
        assert b"open-sesame" not in path.read_bytes(), path
        assert b"7654321" not in path.read_bytes(), path


def test_a_server_that_cannot_be_reached_makes_the_run_unavailable():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        server = {
            "ComputeServer": f"127.0.0.1:{closed.getsockname()[1]}",
            "ServerPassword": "sesame",
        }
        result = solve(generate(2, 2), "median", options=server)
    assert result.status == "unavailable"
    assert "could not reach its server" in result.message
    assert "sesame" not in json.dumps(result.to_dict())


class TokenServer:
    """No licence server is at hand, so this gives the words of one."""

    def __init__(self, *refusals):
        self.refusals = [*refusals]

    def start(self):
        if self.refusals:
            raise gurobipy.GurobiError(10009, self.refusals.pop(0))


@pytest.mark.parametrize(
    "refusal",
    [
        "Request denied: use limit (2) exceeded",
        "All tokens currently in use",
        "Single-use license. Another Gurobi process with pid 77 running.",
        "Overage for too long, 4 active sessions and over the baseline for 34 minutes",
    ],
)
def test_a_taken_seat_is_waited_for_but_an_expired_licence_is_not(refusal):
    run = Run(generate(2, 2), lambda report: None, time_limit=math.inf)
    start_when_free(busy := TokenServer(refusal), run)
    assert not busy.refusals
    with pytest.raises(gurobipy.GurobiError, match="expired"):
        start_when_free(TokenServer("License expired 2020-01-01"), run)


def test_the_time_to_get_a_licence_counts_against_no_limit(study):
    body = f"with run.off_the_clock():\n    time.sleep(2.5)\n{REPORT_TOP}"
    solver = study.write("slow.py", solver_source(body))
    arguments = ["--solver", solver, "--time-limit", 1, "--json"]
    result = json.loads(itpbench("solve", study.folder / "mine/a.json", *arguments).stdout)
    assert result["status"] == "heuristic"
    assert result["seconds"] < 1

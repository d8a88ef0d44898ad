"""Time and memory of `itpbench check` beside those of its one linear program.

The peer is that program (Proposition 8) given whole to HiGHS, from arrays in memory. Each figure
is the CPU time or peak memory of a fresh process, so `check` also pays for reading and printing.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

PEER_SECONDS = 600


def write_inputs(size: int, folder: Path) -> None:
    import json

    import numpy as np

    import itpbench

    instance = itpbench.generate(size, size, seed=0)
    for suffix in (".json", ".csv", ".xlsx"):
        itpbench.save(instance, folder / f"instance{suffix}")
    sides = (instance.supply, instance.demand)
    ends = np.hstack([(side.lo, side.hi) for side in sides])
    np.savez(folder / "arrays.npz", cost=instance.cost.lo, ends=ends)
    best = itpbench.check(instance).why["best"]
    assert best.plan is not None
    (folder / "plan.json").write_text(json.dumps(best.plan.tolist()))
    (folder / "best.txt").write_text(str(best.answer))


def solve_peer(folder: Path) -> None:
    import highspy
    import numpy as np

    cost, (lower, upper) = (np.load(folder / "arrays.npz")[key] for key in ("cost", "ends"))
    (m, n), routes = cost.shape, np.arange(cost.size, dtype=np.int32)
    lower[:m] = 0
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("time_limit", PEER_SECONDS)
    none = np.empty(0, dtype=np.int32)
    highs.addRows(m + n, lower, upper, 0, none, none, np.empty(0))
    rows = np.column_stack([routes // n, m + routes % n]).ravel()
    zeros, ones = np.zeros(cost.size), np.ones(len(rows))
    highs.addCols(cost.size, cost.ravel(), zeros, zeros + np.inf, len(rows), 2 * routes, rows, ones)
    highs.run()
    if abs(highs.getObjectiveValue() / float((folder / "best.txt").read_text()) - 1) > 1e-9:
        sys.exit("the linear program and check disagree")


def measure(*arguments: str | Path) -> tuple[float, float]:
    """Return the CPU seconds and peak MB of one Python process."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    process = subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.DEVNULL, env=environment
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {arguments}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def measure_size(size: int) -> dict[str, tuple[float, float]]:
    check = ("-m", "itpbench", "check", "--json")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # A child inherits its parent's peak memory, so this process must stay small.
        measure(__file__, "--write", folder, "--sizes", str(size), str(size))
        instance = folder / "instance.json"
        return {
            "The LP alone, HiGHS": measure(__file__, "--peer", folder),
            "check, JSON": measure(*check, instance),
            "check --balanced, JSON": measure(*check, instance, "--balanced"),
            "check --plan, JSON": measure(*check, instance, "--plan", folder / "plan.json"),
            "check, CSV": measure(*check, folder / "instance.csv"),
            "check, XLSX": measure(*check, folder / "instance.xlsx"),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs=2, default=[300, 1000])
    parser.add_argument("--write", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--peer", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.write:
        return write_inputs(options.sizes[0], options.write)
    if options.peer:
        return solve_peer(options.peer)
    small, large = (measure_size(size) for size in options.sizes)
    peers = next(iter(small.values())), next(iter(large.values()))
    heads = [f"{what} at {n}×{n}" for what in ("Time", "Memory") for n in options.sizes]
    print(f"| Run | {heads[0]} | {heads[1]} | Growth | {heads[2]} | {heads[3]} | Growth |")
    print("|---|" + "---:|" * 6)
    for run in small:
        cells = []
        for k, form in enumerate(("{:.2f} s", "{:.0f} MB")):
            figures = small[run][k], large[run][k]
            for figure, peer in zip(figures, peers, strict=True):
                cells.append(f"{form.format(figure)} ({figure / peer[k]:.2f}× LP)")
            cells.append(f"{figures[1] / figures[0]:.1f}×")
        print(f"| {run} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()

"""How long `itpbench solve` takes before `branch` is compiled: `python benchmarks/first_answer.py`.

Each command gets an empty kernel cache. The peer is `--solver branch`, which must compile.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from itpbench import generate, save

SOLVE = [sys.executable, "-m", "itpbench", "solve", "--json"]
SIZES = [(3, 4), (5, 10), (7, 7), (2, 200), (8, 8), (9, 9), (10, 10)]


def first_answer(m: int, n: int, *options: str) -> tuple[str, float]:
    """Return the method that proved the answer, and the seconds of the whole command."""
    with tempfile.TemporaryDirectory() as folder:
        save(generate(m, n), instance := Path(folder, "instance.json"))
        environment = os.environ | {"NUMBA_CACHE_DIR": str(Path(folder, "cache"))}
        started = time.perf_counter()
        done = subprocess.run(
            [*SOLVE, str(instance), *options], env=environment, check=True, capture_output=True
        )
        seconds = time.perf_counter() - started
    result = json.loads(done.stdout)
    if result["status"] != "optimal":
        sys.exit(f"{m}×{n} ended as {result['status']}")
    return result["solver"]["name"], seconds


def main() -> None:
    _, compiling = first_answer(*SIZES[0], "--solver", "branch")
    print(f"With --solver branch, the smallest instance takes {compiling:.0f} s.\n")
    print("| Size | Method | Whole command (s) | Times faster than compiling |")
    print("|---|---|---:|---:|")
    for m, n in SIZES:
        method, seconds = first_answer(m, n)
        print(f"| {m}×{n} | `{method}` | {seconds:.1f} | {compiling / seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()

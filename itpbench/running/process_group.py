"""A child process that cannot outlive us, and the limits that it must keep."""

import contextlib
import math
import signal
import subprocess
import time
from collections.abc import Sequence
from typing import Any

import psutil

from itpbench.running import system

GRACE_SECONDS = 1.0
"""How long a solver may take to return after its time limit, or after Ctrl-C."""
_GRACE_SHARE = 0.02
"""A long search needs longer: Gurobi takes over a second to free the tree of 1,500 s."""
POLL_SECONDS = 0.02
_FAMILY_POLL_SECONDS = 0.25
_THREAD_VARIABLES = ("OMP", "OPENBLAS", "MKL", "NUMEXPR", "NUMBA")


def thread_limits(threads: int) -> dict[str, str]:
    """Return the environment that keeps numerical libraries to this many threads."""
    names = [f"{library}_NUM_THREADS" for library in _THREAD_VARIABLES]
    return dict.fromkeys([*names, "VECLIB_MAXIMUM_THREADS"], str(threads))


class ProcessGroup(system.Family):
    """A command and all that it starts. `inherited` are the descriptors that it is given."""

    def __init__(self, command: Sequence[str], inherited: Sequence[int] = (), **popen: Any) -> None:
        super().__init__(command, inherited, **({"stdin": subprocess.DEVNULL} | popen))
        self._members: list[psutil.Process] = []
        self._listed = -math.inf

    def memory_mb(self) -> float:
        """Return the command's high-water mark, or what it and its children hold, if more."""
        held = 0
        with contextlib.suppress(psutil.Error):
            if time.monotonic() - self._listed > _FAMILY_POLL_SECONDS:
                self._listed = time.monotonic()
                command = psutil.Process(self.process.pid)
                self._members = [command, *command.children(recursive=True)]
            if len(self._members) > 1:
                held = sum(member.memory_info().rss for member in self._members)
        return max(system.memory_mb(self.process.pid), round(held / 2**20, 1))


def broken_limit(
    seconds: float, time_limit: float | None, memory_mb: float, memory_limit: float | None
) -> str | None:
    """Say which limit a solver has broken, if any."""
    if memory_limit and memory_mb > memory_limit:
        return f"the solver used {memory_mb:.0f} MB, above the memory_limit of {memory_limit:g} MB"
    if time_limit and seconds > time_limit + max(GRACE_SECONDS, _GRACE_SHARE * time_limit):
        return f"the solver ignored its time limit of {time_limit:g} s"
    return None


def describe_exit(code: int) -> str:
    """Put a process's return code into words."""
    if code >= 0:
        return f"the solver's process exited with status {code}"
    return f"the solver's process died of signal {-code} ({signal.strsignal(-code)})"

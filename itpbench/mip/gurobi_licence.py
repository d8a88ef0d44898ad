"""Turn what Gurobi's licence refuses into a sentence."""

import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from itpbench.errors import Unavailable
from itpbench.running.handle import Run, Stop

if TYPE_CHECKING:
    import gurobipy

_BUNDLED_SIZE = 2000
_JOB_REJECTED = 10023
_SERVICE_FAULTS = {
    10022: "could not reach its server",
    _JOB_REJECTED: "was turned away by its Compute Server",
    10028: "could not start in the Instant Cloud",
    10030: "was refused by its licence service or its worker",
    10032: "failed to authenticate",
}
"""From the error codes in Gurobi's reference manual. Not every version names them all."""
_SEATS_TAKEN = re.compile(
    r"use limit|tokens currently in use|too many sessions|single-use license|overage", re.IGNORECASE
)
"""A full token server and an expired licence have one code, so only the words tell them apart."""
_PAUSES = (1, 2, 4, 8, 15, *[30] * 19)
"""Ten minutes in all, which is twice the usual life of a token of the Web License Service."""
_OWN_LICENCE = "point GRB_LICENSE_FILE at a licence of your own"
_NO_LICENCE = "use a solver that needs none (branch, or bigm or median with backend=highs)"


@contextmanager
def licence_faults() -> Iterator[None]:
    import gurobipy as gp

    try:
        yield
    except gp.GurobiError as fault:
        codes = gp.GRB.Error
        if fault.errno == codes.SIZE_LIMIT_EXCEEDED:
            raise Unavailable(
                f"The model is too large for Gurobi's size-limited licence: {_OWN_LICENCE}, "
                f"or {_NO_LICENCE}."
            ) from None
        if fault.errno == codes.NO_LICENSE:
            version = ".".join(map(str, gp.gurobi.version()))
            raise Unavailable(
                f"Gurobi {version} has no valid licence ({str(fault).strip().rstrip('.')}): "
                f"upgrade gurobipy, {_OWN_LICENCE}, or {_NO_LICENCE}."
            ) from None
        if fault.errno in _SERVICE_FAULTS:
            raise Unavailable(
                f"Gurobi {_SERVICE_FAULTS[fault.errno]} ({str(fault).strip().rstrip('.')}): "
                f"mend that and run again, or {_NO_LICENCE}."
            ) from None
        raise


def start_when_free(env: "gurobipy.Env", run: Run) -> None:
    """Start the environment. While all seats of the licence are taken, wait and try again."""
    import gurobipy as gp

    for pause in _PAUSES:
        try:
            env.start()
            return
        except gp.GurobiError as fault:
            if fault.errno != _JOB_REJECTED and not _SEATS_TAKEN.search(str(fault)):
                raise
        print(f"No seat of the Gurobi licence is free. Trying again in {pause} s.", file=sys.stderr)
        for _ in range(10 * pause):
            time.sleep(0.1)
            if run.interrupted:
                raise Stop
    env.start()


def check_size(model: "gurobipy.Model", variables: int, constraints: int = 0) -> None:
    """Raise `Unavailable` if the licence will refuse this size, before the time goes into it."""
    if max(variables, constraints) <= _BUNDLED_SIZE or getattr(model, "_unlimited", False):
        return
    # Gurobi does not say what its licence allows, so it gets a trivial model past the limit.
    import gurobipy as gp

    with licence_faults(), gp.Model(env=model._environment) as probe:
        probe.Params.OutputFlag = 0
        probe.addVars(_BUNDLED_SIZE + 1)
        probe.optimize()
    model._unlimited = True

"""Find a label that may be a slip of the pen for another one."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from itpbench.files.headings import key
from itpbench.intervals import Intervals

_LONGEST = 60
# Plant 1 and Plant 2, or Plant A and Plant B, differ on purpose.
_SERIES_MARK = re.compile(r"\d+|\b[^\W\d]{1,2}\b|\biii\b")


def likely_slip(
    labels: Sequence[str], amounts: Intervals, is_open: NDArray[np.bool_]
) -> tuple[int, int] | None:
    """Return a place with a single route, and the place that it may have been meant to be.

    The two are spelled alike, have the same amount, and the other lacks that very route.
    `is_open` has a row of routes for each place.
    """
    alike: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for k, label in enumerate(map(key, labels)):
        marks = tuple(_SERIES_MARK.findall(label))
        for shorter in set(_with_a_letter_less(label)):
            alike[amounts.lo[k], amounts.hi[k], marks, shorter].append(k)
    routes = is_open.sum(axis=1)
    for group in (group for group in alike.values() if len(group) > 1):
        slip, meant = min(group[::-1], key=routes.__getitem__), max(group, key=routes.__getitem__)
        if routes[slip] == 1 and not (is_open[slip] & is_open[meant]).any():
            return slip, meant
    return None


def _with_a_letter_less(label: str) -> Iterator[str]:
    """Two labels share one of these if a letter was added, dropped, changed or moved."""
    if 3 <= len(label) <= _LONGEST:
        yield label
        yield from (label[:k] + label[k + 1 :] for k in range(len(label)))

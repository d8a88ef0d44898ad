"""Tell a list of routes from a tableau, by its header."""

from dataclasses import dataclass

import numpy as np

from itpbench.files.headings import (
    counts_up,
    heads_routes,
    is_cost,
    is_total,
    place_side,
    tidy,
)
from itpbench.files.layout import margin_rows
from itpbench.files.table import CellGrid

SIDES = ("supply", "demand")
_MOST_TITLE_ROWS = 30
_MOST_COLUMNS = 60
_INDICES = {"i": "supply", "j": "demand"}


@dataclass(frozen=True)
class RouteList:
    """The row of headings, and the columns of the sources and of the destinations."""

    header: int
    ends: tuple[int, int]


def find_route_list(table: CellGrid) -> RouteList | None:
    """A list of routes has two columns of places and one of costs, and no row of demands."""
    if table.codes.shape[1] > _MOST_COLUMNS:
        return None
    for r in range(min(_MOST_TITLE_ROWS, len(table.codes) - 1)):
        headings = [tidy(text) for text in table.texts(r)]
        if table.is_value[r].any() or sum(map(bool, headings)) < 3:
            continue
        if not heads_routes(headings) and _is_header(table, r + 1):
            continue
        if _lacks_first_heading(table, r):
            table.move_right(r)
            headings = ["", *headings[:-1]]
        sides = [_INDICES.get(heading) or place_side(heading) for heading in headings]
        worded = table.is_word[r + 1] & table.filled[r]
        places = [c for c, side in enumerate(sides) if side or worded[c]]
        named = [sides.index(side) for side in SIDES if side in sides]
        costed = any(map(is_cost, headings))
        if len(named) < 2 and costed and len(places) > 1:
            backwards = sides[places[0]] == "demand" or sides[places[1]] == "supply"
            named = places[:2][:: -1 if backwards else 1]
        if len(named) == 2 and (costed or table.is_value[r + 1].any()):
            rows = margin_rows(table)
            own = [*rows["supply"].items(), *rows["demand"].items()]
            if all(is_total(table.text(*cell)) for cell in own) and (costed or not own):
                return RouteList(r, (named[0], named[1]))
    return None


def _is_header(table: CellGrid, r: int) -> bool:
    """Whether a row ends in a word above numbers. The words of the row before are then a title."""
    last = int(np.flatnonzero(table.filled[r])[-1])
    return bool(table.is_word[r, last] and table.is_value[r + 1 : r + 2, last:].any())


def _lacks_first_heading(table: CellGrid, r: int) -> bool:
    """R writes no heading above the row numbers."""
    short = table.lengths[r] + 1 == table.lengths[r + 1] == table.codes.shape[1]
    numbers = table.column(0, range(r + 1, min(r + 20, len(table.codes))))
    return table.sheet is None and short and heads_routes(table.texts(r)) and counts_up(numbers)

"""An instance from a list of routes, one to a row. A route that is not listed is barred."""

import logging
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from itpbench.errors import InputError
from itpbench.files.amounts import Amounts, amounts_on_sheet, label_of, matches, read_amounts
from itpbench.files.cells import Kind
from itpbench.files.headings import (
    hinted_role,
    is_cost,
    is_serial,
    is_total,
    key,
    place_side,
    role,
    tidy,
)
from itpbench.files.lines import Line, indices, lines
from itpbench.files.near_labels import likely_slip
from itpbench.files.options import Reading
from itpbench.files.route_header import SIDES, RouteList
from itpbench.files.table import CellGrid, Role
from itpbench.files.understood import Understood, conclude
from itpbench.files.values import Values, flat
from itpbench.instance import Instance, check_size
from itpbench.intervals import Intervals


def from_routes(
    table: CellGrid,
    found: RouteList,
    sheets: Mapping[str, CellGrid],
    reading: Reading,
    path: str | Path,
) -> Understood:
    """`sheets` holds the supplies or the demands, if they are not beside the routes."""
    top, *_ = headers = _header_rows(table, found.header)
    below = range(top + 1, headers[1] if len(headers) > 1 else len(table.codes))
    columns = _columns(table, top, found.ends)
    cost_line = _cost_line(table, top, columns)
    used = table.filled[:, [*found.ends, cost_line.lo]].sum(axis=1) > 1
    used |= table.filled[:, found.ends].any(axis=1) & table.is_value.any(axis=1)
    rows = [r for r in below if used[r] and not is_total(table.first_text(r))]
    if not rows:
        raise table.fault(top, found.ends[0], "the list has no routes")
    # With spaces between the cells, a lost one moves all that follow it.
    for r in rows if table.separator in (" ", "  ") else ():
        if table.lengths[r] != table.lengths[top]:
            cause = f"the row has {table.lengths[r]} cells, and the header {table.lengths[top]}"
            raise table.fault(r, 0, f"{cause}; put commas or tabs between the cells")
    table.give(Role.TOTAL, [r for r in below if used[r] and is_total(table.first_text(r))])
    table.give(Role.LABEL, headers)
    table.give(Role.LABEL, rows, found.ends)
    table.give(Role.INDEX, below, _serials(table, top, found.ends))
    codes = _end_codes(table, rows, found.ends, cost_line)
    names = [_distinct(table, own) for own in codes]

    amounts = []
    for side, own, labels in zip(SIDES, codes, names, strict=True):
        listed = _amounts(table, headers, found, side, (rows, own.tolist()), labels, reading)
        if listed is None and side not in sheets:
            cause = f"this is a list of routes, but it has no {side}"
            fix = "add the columns Supply and Demand, or two sheets with those names"
            raise table.fault(top, found.ends[0], f"{cause}; {fix}")
        amounts.append(listed or amounts_on_sheet(sheets[side], side, labels, reading))
    # A place with an amount and no route stays in the instance, with every route barred.
    places = [_distinct_labels([*own, *a.labels]) for own, a in zip(names, amounts, strict=True)]
    check_size(*map(len, places))
    start = table.place(top, found.ends[0])
    supply, demand = (a.in_order(own, start) for a, own in zip(amounts, places, strict=True))

    whole = (codes[0] != 0) & (codes[1] != 0)
    routes = np.array(rows)[whole].tolist()
    block = [Line("", r, r) for r in routes], [cost_line]
    values = Values(table, [block], reading)
    i, j = (_positions(table, own[whole], at) for own, at in zip(codes, places, strict=True))
    _, firsts, same = np.unique(i * len(places[1]) + j, return_index=True, return_inverse=True)
    for k in np.flatnonzero(firsts[same] != np.arange(len(routes)))[:1].tolist():
        before = table.numbers[routes[firsts[same[k]]]]
        raise table.fault(routes[k], found.ends[0], f"this route is in row {before} too")
    listed_costs = flat(values.intervals(block, "cost"))
    lo, hi = np.full((2, *map(len, places)), np.inf)
    lo[i, j], hi[i, j] = listed_costs.lo, listed_costs.hi
    instance = Instance(supply, demand, Intervals(lo, hi), False, None, *places)
    for axis, (amount, at) in enumerate(((supply, i), (demand, j))):
        if slip := likely_slip(places[axis], amount, np.isfinite(lo).swapaxes(0, axis)):
            place = table.place(routes[int((at == slip[0]).argmax())], found.ends[axis])
            typed, meant = (places[axis][k] for k in slip)
            logging.getLogger("itpbench").warning(
                f"{path}: {place}: {typed!r} is read as a place of its own, but it has just this "
                f"route and the same amount as {meant!r}; mend it if it is mistyped"
            )
    units = values.units + amounts[0].units + amounts[1].units
    return conclude(instance, "a list of routes", [table, *sheets.values()], units)


def _header_rows(table: CellGrid, top: int) -> list[int]:
    """Lists of amounts may follow the routes, each under a header of its own."""
    worded = ~table.is_value.any(axis=1) & (table.filled.sum(axis=1) > 1)
    later = (r for r in np.flatnonzero(worded).tolist() if r > top)
    return [top, *(r for r in later if any(role(text) in SIDES for text in table.texts(r)))]


def _serials(table: CellGrid, top: int, ends: tuple[int, int]) -> list[int]:
    headings = enumerate(map(tidy, table.texts(top)))
    unheaded = [c for c, text in headings if is_serial(text) or (not text and c < min(ends))]
    return [c for c in unheaded if c not in ends]


def _columns(table: CellGrid, r: int, taken: tuple[int, ...]) -> list[Line]:
    at = [c for c in np.flatnonzero(table.filled[r]).tolist() if c not in taken]
    return lines(table, [tidy(table.text(r, c)) for c in at], at, r)


def _cost_line(table: CellGrid, top: int, columns: list[Line]) -> Line:
    numeric = [line for line in columns if table.is_entry[top + 1 :, line.lo].any()]
    unnamed = [
        x for x in numeric if x.headings[0] and not (hinted_role(x.label) or is_serial(x.label))
    ]
    costs = [line for line in columns if is_cost(line.label)] or unnamed
    if len(costs) != 1:
        c = costs[1].lo if costs else 0
        fix = f"head them Cost, and leave out other numbers, as with {table.how_to_skip(None, c)}"
        raise table.fault(top, c, f"it is not clear which column holds the unit costs; {fix}")
    return costs[0]


def _end_codes(
    table: CellGrid, rows: list[int], ends: tuple[int, int], cost: Line
) -> list[np.ndarray]:
    """Return each row's source and destination. A row with no cost may have just one of them."""
    codes = [table.codes[rows, c] for c in ends]
    costed = ~np.isin(table.kinds[rows, cost.lo], (Kind.EMPTY, Kind.NO_VALUE))
    for c, own in zip(ends, codes, strict=True):
        given = np.flatnonzero(own)
        # A merged cell names its place once, for all of its routes.
        if c == min(ends) and own[0] and len(set(own[given].tolist())) == len(given):
            filled = own[given[np.cumsum(own != 0) - 1]]
            own[costed] = filled[costed]
        for k in np.flatnonzero(costed & (own == 0))[:1].tolist():
            raise table.fault(rows[k], c, "the route lacks its source or its destination")
    if not ((codes[0] != 0) & (codes[1] != 0)).any():
        raise InputError("the list has no routes")
    return codes


def _amounts(
    table: CellGrid,
    headers: list[int],
    found: RouteList,
    side: str,
    routes: tuple[list[int], list[int]],
    labels: list[str],
    reading: Reading,
) -> Amounts | None:
    """Find the amounts: in the routes' own rows, or in a list beside or below them."""
    for top, end in zip(headers, [*headers[1:], len(table.codes)], strict=True):
        columns = _columns(table, top, found.ends if top == found.header else ())
        own = [line for line in columns if hinted_role(line.label) == side]
        if not own:
            continue
        line = next((x for x in own if role(x.label) and "capac" not in x.label.lower()), own[0])
        c = min(indices([line])) - 1
        rows = [r for r in range(top + 1, end) if c >= 0 and table.filled[r, c]]
        heading = table.text(top, c) if rows else ""
        free = rows and (table.roles[rows, c] == Role.NONE).all()
        labelled = free and (place_side(heading) or not table.is_value[rows, c].any())
        if top == found.header and not (labelled and matches(table, labels)[rows, c].any()):
            return read_amounts(table, side, *routes, line, reading)
        totals = [r for r in rows if is_total(table.text(r, c))]
        table.give(Role.TOTAL, totals, [c, *indices([line])])
        listed = table.is_value.any(axis=1) | matches(table, labels)[:, c]
        if rows := [r for r in rows if listed[r] and not is_total(table.text(r, c))]:
            table.give(Role.LABEL, rows, [c])
            return read_amounts(table, side, rows, table.codes[rows, c].tolist(), line, reading)
    return None


def _distinct(table: CellGrid, codes: np.ndarray) -> list[str]:
    return _distinct_labels([label_of(table, c) for c in dict.fromkeys(codes.tolist()) if c])


def _distinct_labels(labels: list[str]) -> list[str]:
    firsts: dict[str, str] = {}
    for label in labels:
        firsts.setdefault(key(label), label)
    return list(firsts.values())


def _positions(table: CellGrid, codes: np.ndarray, labels: list[str]) -> np.ndarray:
    position = {key(label): k for k, label in enumerate(labels)}
    distinct, which = np.unique(codes, return_inverse=True)
    return np.array([position[key(label_of(table, code))] for code in distinct.tolist()])[which]

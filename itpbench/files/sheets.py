"""An instance whose costs, supplies and demands are on separate sheets."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from itpbench.errors import InputError
from itpbench.files.amounts import amounts_on_sheet, matches
from itpbench.files.cells import Kind
from itpbench.files.headings import (
    counts_up,
    hinted_role,
    is_cost,
    is_serial,
    is_total,
    key,
    only_ends,
    place_side,
    role,
    split_end,
    tidy,
)
from itpbench.files.levels import with_levels
from itpbench.files.lines import Line, indices, joined, labels, lines
from itpbench.files.options import Reading
from itpbench.files.route_header import SIDES, find_route_list
from itpbench.files.routes import from_routes
from itpbench.files.table import CellGrid, Role
from itpbench.files.understood import Understood, conclude
from itpbench.files.values import Values
from itpbench.instance import Instance, check_size
from itpbench.intervals import Intervals


def parts_of(sheets: Sequence[CellGrid]) -> dict[str, list[CellGrid]]:
    """Sort the sheets that hold numbers into cost, supply and demand, by title or else headings."""
    parts: dict[str | None, list[CellGrid]] = {"cost": [], "supply": [], "demand": [], None: []}
    for sheet in sheets:
        if sheet.is_value.any():
            parts[_subject(sheet)].append(sheet)
    others = parts.pop(None)
    return {str(name): own or (others if name == "cost" else []) for name, own in parts.items()}


def _subject(sheet: CellGrid) -> str | None:
    title = sheet.sheet or ""
    if is_cost(title) or find_route_list(sheet):
        return "cost"
    words = np.flatnonzero(sheet.kind == Kind.WORD).tolist()
    headed = {role(sheet.text_of(code)) for code in words} & set(SIDES)
    names = hinted_role(title), headed.pop() if len(headed) == 1 else None, place_side(title)
    return next((name for name in names if name in SIDES), None)


def from_sheets(
    parts: Mapping[str, list[CellGrid]], reading: Reading, path: str | Path
) -> Understood:
    ends = {split_end(sheet.sheet or "")[1]: sheet for sheet in parts["cost"]}
    paired = len(parts["cost"]) == 2 and set(ends) == {"lo", "hi"}
    for name, tables in parts.items():
        if len(tables) != 1 and not (paired and name == "cost"):
            titles = ", ".join(repr(sheet.sheet) for sheet in tables)
            cause = f"several sheets may hold the {name}: {titles}; hide or remove the others"
            raise InputError(
                cause if tables else f"has no sheet for the {name}; add one of that name"
            )
    sheets = {side: parts[side][0] for side in SIDES}
    matrices = [ends["lo"], ends["hi"]] if paired else parts["cost"]
    if not paired and (found := find_route_list(matrices[0])):
        return from_routes(matrices[0], found, sheets, reading, path)

    costs, units, places = [], [], None
    for table in matrices:
        block = _matrix(table)
        names = [labels(own, "", False) or [] for own in block]
        # The rows are the sources, unless the amounts' own labels say otherwise.
        fit = [[matches(sheets[side], own).sum() for side in SIDES] for own in names]
        turned = fit[0][1] + fit[1][0] > fit[0][0] + fit[1][1] and _are_apart(*names)
        values = Values(table, [block], reading)
        cost = values.intervals(block, "cost")
        costs.append(Intervals(cost.lo.T, cost.hi.T) if turned else cost)
        units += values.units
        names = names[::-1] if turned else names
        if places not in (None, names):
            raise InputError(
                f"sheet {table.sheet!r}: its labels differ from those of the min costs"
            )
        places = names
    assert places
    if paired and not all(cost.exact for cost in costs):
        raise InputError("a sheet of min or max costs must hold numbers, and no intervals")
    margins = []
    for side, own in zip(SIDES, places, strict=True):
        amounts = amounts_on_sheet(sheets[side], side, own, reading)
        margins.append(amounts.in_order(own, f"sheet {matrices[0].sheet!r}"))
        units += amounts.units
    cost = Intervals(costs[0].lo, costs[-1].hi)
    instance = Instance(margins[0], margins[1], cost, False, None, *places)
    used = [*matrices, *sheets.values()]
    form = "the sheets " + ", ".join(repr(sheet.sheet) for sheet in used)
    return conclude(instance, form, used, units)


def _are_apart(first: list[str], second: list[str]) -> bool:
    """Numbers may match amounts by chance, so only words can show that a matrix is turned."""
    return not all(label.isdigit() for label in first + second)


def _matrix(table: CellGrid) -> tuple[list[Line], list[Line]]:
    """Return the rows and columns of a matrix that has labels on both sides."""
    filled = table.filled.sum(axis=1)
    last = int(np.flatnonzero(table.is_value.any(axis=1))[-1])
    right = int(np.flatnonzero(table.is_value.any(axis=0))[-1])
    rows = list(range(last + 1))
    while rows[-1] + 1 < len(filled) and filled[rows[-1] + 1] > 1:
        rows.append(rows[-1] + 1)
    top = next(r for r in rows if table.filled[r, right:].any() or only_ends(table.texts(r + 1)))
    header, body = with_levels(table, rows, top)
    if not body:
        raise table.fault(top, right, "the costs need a row of labels above them")
    headings = [tidy(text) for text in table.texts(header[-1])]
    used = np.flatnonzero(table.filled[header + body].any(axis=0)).tolist()
    worded = [c for c in used[: min(3, len(used) - 1)] if table.is_word[body, c].any()]
    worded = [c for c in worded if c == used[0] or not table.is_value[body, c].any()]
    start = used.index(worded[-1]) + 1 if worded else 1
    taken, data = used[:start], used[start:]
    if not worded and headings[used[0]] and not place_side(headings[used[0]]):
        if table.is_word[body, used[-1]].all():
            worded, taken, data = used[-1:], used[-1:], used[:-1]
        elif not (is_serial(headings[used[0]]) or counts_up(table.column(used[0], body))):
            data = []
    serials = [c for c in taken if worded and c not in worded]
    for c in serials:
        if headings[c] and not is_serial(headings[c]) and not counts_up(table.column(c, body)):
            taken.remove(c)
    while len(data) > 1 and table.is_word[body, data[-1]].any() and data[-1] > right:
        data.pop()
    if not data:
        raise table.fault(top, right, "the costs need a column of labels before them")
    names = joined([table.column(c, body) for c in worded or taken])
    found = (
        lines(table.turned(), names, body, data[0]),
        lines(table, joined([[table.text(r, c) for c in data] for r in header]), data, body[0]),
    )
    table.give(Role.LABEL, header)
    table.give(Role.LABEL, body, taken)
    table.give(Role.INDEX, body, [c for c in serials if c in taken])
    kept = _labelled(table.turned(), found[0], taken[-1]), _labelled(table, found[1], header[-1])
    check_size(*map(len, kept))
    return kept


def _labelled(table: CellGrid, found: list[Line], r: int) -> list[Line]:
    """Drop the totals, and refuse a column whose label is missing or comes twice."""
    totals = [line for line in found[1:] if is_total(line.label)]
    table.turned().give(Role.TOTAL, indices(totals))
    seen = {""}
    for line in found:
        if key(line.label) in seen:
            raise table.fault(r, line.lo, "each row and column of costs needs a label of its own")
        seen.add(key(line.label))
    return [line for line in found if line not in totals]

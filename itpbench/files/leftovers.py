"""Answer for every cell that a reader has not used: it is a note, or else it stops the read."""

import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from itpbench.files.cells import Kind
from itpbench.files.corner import adds_up
from itpbench.files.header import is_comment
from itpbench.files.headings import (
    STATED_TOLERANCE,
    counts_up,
    is_total,
    literal,
    role,
    split_end,
    tolerance_of,
)
from itpbench.files.table import CellGrid, Role
from itpbench.files.units import UnitUse, is_money, unit_alone
from itpbench.intervals import Intervals

_SETTING = re.compile(r"#\s*(name|balanced)\s*:\s*(.*)", re.IGNORECASE | re.DOTALL)
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
_YEAR = re.compile(r"(?:19|20)\d\d(?:[-–](?:19|20)?\d\d)?")
_LIKE_DATA = re.compile(r"(?:±|\+/?-) ?\d.{0,20}|[-+]\d[-+\d.,/% ]*|[\d.,-]+ ?[kK]|[\d.e+-]+ +\*")
"""The last form is the factor that MATLAB prints above a matrix."""
_NAMES = {Role.INDEX: "serial numbers", Role.TOTAL: "totals", Role.CORNER: "the corner"}
_HEADS_UNITS = ("unit", "units")
_CODE = re.compile("[A-Z]{1,2}")
"""FR and KR are more often countries than currencies."""
_MOST_SHOWN = 3


def settings(table: CellGrid) -> dict[str, Any]:
    """Read the lines "# name: ..." and "# balanced: true"."""
    found: dict[str, Any] = {}
    for r in np.flatnonzero(~table.is_value.any(axis=1)).tolist():
        c = int(table.filled[r].argmax())
        if not (setting := _SETTING.fullmatch(table.text(r, c))):
            continue
        table.give(Role.DATA, [r], [c])
        if setting[1].lower() == "name":
            found["name"] = literal(setting[2], from_text_file=False)
        elif setting[2].lower() in _TRUTHS:
            found["balanced"] = _TRUTHS[setting[2].lower()]
        else:
            raise table.fault(r, c, f"balanced must be true or false, not {setting[2][:40]!r}")
    return found


def account_for(table: CellGrid, margins: Sequence[Intervals]) -> list[str]:
    """Return a phrase for each kind of cell that was skipped. Refuse a number with no role."""
    if any(margin.exact for margin in margins):
        _refuse_stated_tolerance(table)
    left = table.filled & (table.roles == Role.NONE)
    has_data = (table.roles == Role.DATA).any(axis=1)
    like_data = np.zeros(len(table.cells), dtype=bool)
    for code in np.unique(table.codes[left & table.is_word]).tolist():
        like_data[code] = bool(_LIKE_DATA.fullmatch(table.text_of(code)))
    doubtful = left & (table.is_value | like_data[table.codes])
    for r in np.flatnonzero(doubtful.any(axis=1)).tolist():
        at = np.flatnonzero(doubtful[r]).tolist()
        if is_comment(table, r) or (not has_data[r] and _numbers_columns(table, r, at)):
            continue
        for c in at:
            if not _is_note(table, r, c, has_data[r], margins):
                column = has_data[r] and doubtful[:, c].sum() > 1
                area = (None, c) if column else (r, c if has_data[r] else None)
                cause = f"{table.text(r, c)[:40]!r} has no clear role in the table"
                fix = f"give it a heading that says what it is, or use {table.how_to_skip(*area)}"
                raise table.fault(r, c, f"{cause}; {fix}")
    parts = {name: table.filled & (table.roles == kind) for kind, name in _NAMES.items()}
    parts["titles or notes"] = left
    sheet = "" if table.sheet is None else f" of sheet {table.sheet!r}"
    return [f"{name} in {_where(table, at)}{sheet}" for name, at in parts.items() if at.any()]


def units_apart(table: CellGrid, labels: Collection[str]) -> list[UnitUse]:
    """Return the units that stand in a row or a column of their own."""
    codes = np.unique(table.codes[table.is_word & (table.roles != Role.DATA)]).tolist()
    texts = {code: table.text_of(code) for code in codes}
    named = {code: unit_alone(text) for code, text in texts.items() if text not in labels}
    units = {
        code: unit for code, unit in named.items() if unit and not _CODE.fullmatch(texts[code])
    }
    if not units:
        return []
    own = np.isin(table.codes, list(units))
    # "Unit" alone heads such a column.
    own &= ~np.isin(table.codes, [code for code in units if texts[code].lower() in _HEADS_UNITS])
    in_line = own & ((own.sum(axis=0) > 1) | (own.sum(axis=1) > 1)[:, None])
    found, firsts = np.unique(table.codes[in_line], return_index=True)
    cells = np.argwhere(in_line)[firsts].tolist()
    return [
        UnitUse(is_money(units[code]), units[code], table.place(*cell))
        for cell, code in sorted(zip(cells, found.tolist(), strict=True))
    ]


def _refuse_stated_tolerance(table: CellGrid) -> None:
    """Words such as "Supply ± 10%" beside exact amounts ask for more than the cells hold."""
    words = np.unique(table.codes[table.is_word & (table.roles != Role.DATA)]).tolist()
    stated = [code for code in words if STATED_TOLERANCE.search(table.text_of(code))]
    for r, c in np.argwhere(np.isin(table.codes, stated)).tolist() if stated else ():
        if not is_comment(table, r) and not table.text(r, c).startswith('"'):
            cause = f"{table.text(r, c)[:40]!r} states a tolerance that is not applied"
            fix = f"write it in each cell, as in 120 ± 10%, or use {table.how_to_skip(r, c)}"
            raise table.fault(r, c, f"{cause}; {fix}")


def _numbers_columns(table: CellGrid, r: int, at: list[int]) -> bool:
    """Whether a row above the header only counts the columns, as pandas does."""
    above_header = (table.roles[r + 1 : r + 2, at[-1]] == Role.LABEL).any()
    return bool(above_header and len(at) > 2 and counts_up([table.text(r, c) for c in at]))


def _is_note(
    table: CellGrid, r: int, c: int, beside_data: bool, margins: Sequence[Intervals]
) -> bool:
    """Away from the data, a number may be a year, a total, or explained by the words before it."""
    if not Kind.VALUE <= table.kinds[r, c] < Kind.SPREAD or beside_data:
        return False
    before = np.flatnonzero(table.filled[r, :c])[-1:].tolist()
    if before and table.is_word[r, before[0]]:
        word = table.text(r, before[0])
        meaningful = role(word) or tolerance_of(word) is not None or not split_end(word)[0]
        return is_total(word) or not meaningful or word.lower() in ("from", "to")
    if table.kinds[r, c] == Kind.DATE or _YEAR.fullmatch(table.text(r, c)):
        return True
    below_data = (table.roles[:r] == Role.DATA).any()
    return bool(below_data) and any(adds_up(table.ends[0, table.codes[r, c]], m) for m in margins)


def _where(table: CellGrid, cells: np.ndarray) -> str:
    """Name some cells by their rows or by their columns, whichever is shorter."""
    rows, columns = (np.flatnonzero(cells.any(axis=axis)).tolist() for axis in (1, 0))
    if len(rows) == len(columns) == 1 and table.filled[rows[0]].sum() > 1:
        return f"row {table.numbers[rows[0]]}, column {columns[0] + 1}"
    by_column = len(columns) < len(rows) and (table.filled & ~cells)[rows].any()
    numbers = [c + 1 for c in columns] if by_column else [table.numbers[r] for r in rows]
    more = f" and {len(numbers) - _MOST_SHOWN} more" if len(numbers) > _MOST_SHOWN else ""
    noun = ("column" if by_column else "row") + "s" * (len(numbers) > 1)
    return f"{noun} {', '.join(map(str, numbers[:_MOST_SHOWN]))}{more}"

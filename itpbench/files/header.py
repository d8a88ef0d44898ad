"""Tell a tableau's header and body from the titles and notes around them."""

import numpy as np

from itpbench.errors import InputError
from itpbench.files.cells import Kind
from itpbench.files.headings import (
    counts_up,
    only_ends,
    place_side,
    role,
    split_end,
    stem,
    tolerance_of,
    whole_number,
)
from itpbench.files.levels import with_levels
from itpbench.files.options import Reading, option
from itpbench.files.table import CellGrid


def header_and_body(
    table: CellGrid, side: str, bottoms: list[int], reading: Reading
) -> tuple[list[int], list[int]]:
    """Return the rows of the header, and those of the body. The others are titles and notes."""
    values = table.is_entry.sum(axis=1)
    rows = [r for r in range(len(values)) if values[r] or not is_comment(table, r)]
    # With one destination, a row may have a single value, or two with a number for its label.
    enough = 2 if values.max() > (2 if bottoms else 3) else 1
    wordless = ~table.is_word.any(axis=1) & (values > 0) & (not bottoms)
    own = (values >= enough) | wordless
    own[[r for r in rows if bottoms and r > bottoms[-1] and table.first_text(r)[:2] == "# "]] = (
        False
    )
    own[bottoms] = True
    last = max(r for r in rows if own[r])
    for r in range(last + 1, min(last + 3, len(values))):
        adjacent = table.numbers[r] - table.numbers[last] == r - last
        last = r if adjacent and values[r] and is_qualified(table, r) else last
    rows = [r for r in rows if r <= last]
    above = [r for r in rows if r < (bottoms[0] if bottoms else last)]
    top = next((r for r in reversed(above) if _names_margin(table, r, side)), None)
    if top is None:
        top = _unnamed_header(table, rows, reading)
    if top is None:
        return [], rows[_first_of_body(table, rows) :]
    header, body = with_levels(table, rows, top)
    if len(body) > 2 and reading.header != "no" and _counts_columns(table, body):
        if not reading.header:
            raise _header_or_source(table, body[0])
        header.append(body.pop(0))
    return header, body


def _counts_columns(table: CellGrid, body: list[int]) -> bool:
    """Whether a row below the header holds just 1, 2, 3, ..., and lacks a label."""
    numbers = [text for text in table.texts(body[0]) if text]
    return (
        len(numbers) > 1
        and counts_up(numbers)
        and table.is_word[body[1], 0] > table.filled[body[0], 0]
    )


def _header_or_source(table: CellGrid, r: int) -> InputError:
    fix = f"use --header yes if it numbers the columns, or {option('header', 'no')}"
    cause = f"this row of numbers may be a header or a source; {fix}"
    return table.fault(r, int(table.is_value[r].argmax()), cause)


def is_comment(table: CellGrid, r: int) -> bool:
    """A lone # before other cells heads the serial numbers."""
    first = table.first_text(r)
    return first.startswith("#") and not (first == "#" and table.filled[r].sum() > 2)


def is_qualified(table: CellGrid, r: int) -> bool:
    """Whether a row's label says min, max or tolerance."""
    texts = [table.text(r, c) for c in np.flatnonzero(table.is_word[r])[:3].tolist()]
    return any(split_end(text)[1] or tolerance_of(text) is not None for text in texts)


def _names_margin(table: CellGrid, r: int, side: str) -> bool:
    words = np.flatnonzero(table.is_word[r]).tolist()
    # In the first column, the word heads this row, unless the row is all words.
    first = 1 if table.is_value[r].any() or len(words) < 3 else 0
    return any(c >= first and role(table.text(r, c)) == side for c in [*words[:3], *words[-5:]])


def _first_of_body(table: CellGrid, rows: list[int]) -> int:
    """A row counts if it has two values, or one in the last column, so that a fault shows."""
    values = table.is_entry[rows]
    last_column = np.flatnonzero(values.any(axis=0))[-1]
    alone = table.filled[rows].sum(axis=1) == 1
    k = int(((values.sum(axis=1) >= 2) | (values[:, last_column] & ~alone)).argmax())
    while k and table.numbers[rows[k - 1]] + 1 == table.numbers[rows[k]]:
        if not (values[k - 1].any() or _is_all_barred(table, rows[k - 1], last_column)):
            break
        k -= 1
    return k


def _is_all_barred(table: CellGrid, r: int, last_column: int) -> bool:
    """Whether a row with no number is a source that has lost its supply, and not a header."""
    kinds = table.kinds[r, table.filled[r]]
    barred = np.isin(kinds, (Kind.BARRED, Kind.NO_VALUE))
    if table.kinds[r, last_column] in (Kind.WORD, Kind.BARRED) or place_side(table.first_text(r)):
        return False
    return bool(barred[1:].all() and barred[-1] and table.filled[r, 0])


def _unnamed_header(table: CellGrid, rows: list[int], reading: Reading) -> int | None:
    k = _first_of_body(table, rows)
    used = np.flatnonzero(table.is_value[rows[k:]].any(axis=0))
    if not used.size:
        return None
    wide = [j for j in range(max(0, k - 3), k) if table.filled[rows[j], max(1, used[0]) :].any()]
    touches = bool(wide) and table.numbers[rows[wide[-1]]] + 1 == table.numbers[rows[k]]
    worded = touches and table.filled[rows[k - 1], used].sum() >= len(used) - 2
    if reading.header != "no" and _is_numbered_header(table, rows[k:], used, worded, reading):
        return rows[k]
    if not wide or (wide[-1] < k - 1 and table.filled[rows[wide[-1]], used].sum() < len(used) - 1):
        return None
    two_levels = len(wide) > 1 and only_ends(table.texts(rows[wide[-1]])[1:])
    return rows[wide[-2] if two_levels else wide[-1]]


def _is_numbered_header(
    table: CellGrid, rows: list[int], used: np.ndarray, below_words: bool, reading: Reading
) -> bool:
    """Whether a first row of numbers labels the columns. Where it could be a source, refuse."""
    if len(rows) < 2:
        return False
    r, left = rows[0], int(table.filled[rows].any(axis=0).argmax())
    at = np.flatnonzero(table.is_value[r]).tolist()
    numbers = [table.text(r, c) for c in at]
    no_label = not table.filled[r, left]
    labelled = table.is_word[rows[1:], left].any()
    if not table.is_value[r, used[-1]]:
        # There is no supply in this row, but a cell may have been lost.
        named = table.kinds[r, used[-1]] == Kind.WORD and counts_up(numbers)
        spanned = not below_words or (counts_up(numbers) and labelled)
        return bool(reading.header or ((no_label or named) and spanned))
    if below_words and table.filled[r - 1, used[-1]]:
        return False
    if reading.header:
        return True
    serial = len(numbers) > 1 and counts_up(numbers, any_start=len(numbers) > 2)
    indexed = no_label and (labelled or counts_up(table.column(left, rows[1:-1])))
    first = table.text(r, left) if table.is_word[r, left] else ""
    if serial and (indexed or (labelled and place_side(first))):
        return True
    like_a_source = first and stem(first) == stem(table.text(rows[1], left))
    if (serial and not like_a_source) or (indexed and None not in map(whole_number, numbers)):
        raise _header_or_source(table, r)
    return False

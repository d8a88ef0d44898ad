"""Make sure that the last row and column are margins, by what stands where they cross."""

import logging
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from itpbench.decimals import Floats
from itpbench.files.cells import Kind
from itpbench.files.headings import MISSING, counts_up, hinted_role, place_side, role, stem
from itpbench.files.layout import Layout
from itpbench.files.lines import Line, indices
from itpbench.files.options import Reading, option
from itpbench.files.table import CellGrid, Role
from itpbench.intervals import Intervals

_NAME_THEM = (
    "head the last column Supply and the last row Demand, or add what is missing; "
    f"if they are the margins, {option('margins', 'last')} says so"
)


def check_corner(
    table: CellGrid,
    layout: Layout,
    ends: Floats,
    parts: tuple[Intervals, Intervals, Intervals],
    reading: Reading,
    path: str | Path,
) -> None:
    """Refuse a bare matrix of costs, and a table in which a row has slipped by a cell.

    `parts` are the costs, the side margin and the bottom margin.
    """
    margins = parts[1:]
    r, c = layout.bottom.lo, layout.side.lo
    totalled = [table.is_value[r, c] and adds_up(ends[table.codes[r, c]], m) for m in margins]
    holds = (
        f"the corner holds {table.text(r, c)!r}" if table.filled[r, c] else "the corner is empty"
    )
    headed = {role(layout.side.label), role(layout.bottom.label)} == {"supply", "demand"}
    if not reading.margins:
        doubtful = not headed and not _has_margins(table, layout, parts, totalled)
        if doubtful and not _one_margin_is_plain(layout, parts, totalled):
            cause = f"{holds}, so this may be a matrix of costs with no supplies or demands"
            raise table.fault(r, c, f"{cause}; {_NAME_THEM}")
        _check_slips(table, layout, margins, any(totalled), reading)
        if doubtful:
            taken = "since that is a total, the last row and column are read as amounts"
            logging.getLogger("itpbench").warning(
                f"{path}: {table.place(r, c)}: {holds}; {taken}, and not as costs"
            )
    rows, columns = indices([layout.bottom]), indices([layout.side])
    for i, j in ((i, j) for i in rows for j in columns if table.is_value[i, j]):
        if any(adds_up(ends[table.codes[i, j]], margin) for margin in margins):
            table.give(Role.TOTAL, [i], [j])
        elif i != layout.bottom.tolerance and j != layout.side.tolerance:
            cause = (
                f"the corner holds {table.text(i, j)!r}, which is not the total supply or demand"
            )
            longer = table.sheet is None and table.lengths[i] > table.lengths[layout.rows[0].lo]
            if longer:
                raise table.fault(i, j, f"the row is ragged: it has a cell too many, and {cause}")
            if table.kinds[i, j] < Kind.SPREAD and table.separator != " ":
                logging.getLogger("itpbench").warning(
                    f"{path}: {table.place(i, j)}: {cause}; it is ignored"
                )
                table.give(Role.CORNER, [i], [j])
    # "270 / 270" gives both totals, and NA or a dash stands for nothing.
    for i, j in ((i, j) for i in rows for j in columns if not table.is_value[i, j]):
        table.give(Role.CORNER if table.is_word[i, j] else Role.LABEL, [i], [j])


def adds_up(cell: Floats, margin: Intervals) -> bool:
    """Whether a cell is a margin's total: of both ends, or of one, of the middles or the radii."""
    lo, hi = margin.lo.sum(), margin.hi.sum()
    if cell[0] != cell[1]:
        return bool(np.isclose(cell, [lo, hi], rtol=1e-6, atol=0).all())
    sums = [lo, hi, (lo + hi) / 2, (hi - lo) / 2 or lo]
    return bool(np.isclose(cell[0], sums, rtol=1e-6, atol=0).any())


def _has_margins(
    table: CellGrid, layout: Layout, parts: Sequence[Intervals], totalled: list[bool]
) -> bool:
    """Weigh the signs that the last row and column are margins, where no heading says so."""
    cost, side, bottom = parts
    sides = ((layout.columns, layout.side), (layout.rows, layout.bottom))
    if all(np.array_equal(m.hi, cost.hi.sum(axis=k)) for m, k in ((side, 1), (bottom, 0))):
        return min(cost.hi.shape) == 1 and not any(totalled)
    signs = sum(_signs(layout, parts))
    corner = layout.bottom.lo, layout.side.lo
    if not table.is_value[corner]:
        # A matrix may have a dash, or nothing, for each place's route to itself.
        costs = np.ix_(indices(layout.rows), indices(layout.columns))
        like_a_cost = (table.codes[costs] == table.codes[corner]).any()
        lettered = table.kinds[corner] == Kind.BARRED and table.text(*corner) not in "-–—"
        return bool(signs or not (like_a_cost or lettered))
    if any(_continues(*lines) for lines in sides) or not any(totalled):
        return False
    unlabelled = not (layout.side.label or layout.bottom.label)
    sums = _true_sums(parts, totalled)
    return bool(signs == 2 or (all(totalled) and (signs or unlabelled) and signs + sums > 1))


def _one_margin_is_plain(layout: Layout, parts: Sequence[Intervals], totalled: list[bool]) -> bool:
    """Whether one margin shows a sign, and nothing makes the other a place.

    Across from "Supply", an unknown word is a place. Across from an unknown word, it need not be.
    """
    if _continues(layout.columns, layout.side) or _continues(layout.rows, layout.bottom):
        return False
    labels = layout.side.label, layout.bottom.label
    return _true_sums(parts, totalled) > 0 and any(
        sign and (not other or (own and not hinted_role(own)))
        for sign, own, other in zip(_signs(layout, parts), labels, labels[::-1], strict=True)
    )


def _signs(layout: Layout, parts: Sequence[Intervals]) -> tuple[bool, bool]:
    """A margin shows itself by its label, or by intervals where the costs have few."""
    cost, side, bottom = (np.mean(part.lo < part.hi) for part in parts)
    return (
        _is_set_apart(layout.columns, layout.side) or bool(side >= 0.5 > cost),
        _is_set_apart(layout.rows, layout.bottom) or bool(bottom >= 0.5 > cost),
    )


def _true_sums(parts: Sequence[Intervals], totalled: list[bool]) -> int:
    """Two equal supplies must not pass for one supply and its total."""
    return sum(total and len(m.lo) > 1 for total, m in zip(totalled, parts[1:], strict=True))


def _is_set_apart(others: list[Line], last: Line) -> bool:
    """Whether a label is a margin's word, or breaks a series such as S1, S2 or A, B, C."""
    labels = [line.label for line in others]
    if hinted_role(last.label) or last.label in ("", MISSING):
        return bool(last.label not in ("", MISSING) or any(labels))
    if len(labels) > 1 and all(len(label) == 1 for label in labels) and len(last.label) > 1:
        return not last.label.isdigit()
    stems = set(map(stem, labels))
    return len(stems) == 1 and stems != set(labels) and stem(last.label) == last.label


def _continues(others: list[Line], last: Line) -> bool:
    """Whether a margin is labelled like the line before it, as S3 is like S2."""
    return stem(others[-1].label) == stem(last.label) and last.label not in ("", MISSING)


def _check_slips(
    table: CellGrid, layout: Layout, margins: Sequence[Intervals], is_total: bool, reading: Reading
) -> None:
    """In text, a cell that is lost or gained moves all the cells after it."""
    if table.sheet is not None:
        return
    r, c = layout.bottom.lo, layout.side.lo
    spaced = table.separator in (" ", "  ")
    heading = layout.above_labels
    # The header settles the width only if its first cell cannot be a destination.
    settled = heading is not None and (not heading or bool(place_side(heading)))
    settled = settled and (not spaced or any(column.label for column in layout.columns))
    if len(layout.rows) == 1 and table.is_value[r, c] and not settled:
        longer = table.lengths[r] > table.lengths[layout.rows[0].lo]
        if spaced or longer or not is_total:
            cause = "with one source, a number here may mean that its row has lost a cell"
            raise table.fault(r, c, f"{cause}; mend that row, or use {table.how_to_skip(r, c)}")
    names = [row.label for row in layout.rows]
    if spaced and layout.bottom.label[:1].isdigit() and not any(n[:1].isdigit() for n in names):
        raise table.fault(r, 0, "the last row seems to have no label; start it with Demand")
    unsure = table.separator == " " and not (table.filled[r, c] or reading.labels)
    if unsure and _ends_in_a_total(table, layout, margins[0], margins[1], settled):
        cause = "this looks like a total: a demand may be missing, or labels may end in a number"
        fix = f"use --labels 2 if they do, or else {option('labels', '1')}"
        raise table.fault(r, layout.columns[-1].lo, f"{cause}; {fix}")


def _ends_in_a_total(
    table: CellGrid, layout: Layout, side: Intervals, bottom: Intervals, settled: bool
) -> bool:
    """Whether the last demand may be the corner. With the 1 of "Plant 1" for a cost, it fits."""
    last, others = (
        np.array([bottom.lo[-1], bottom.hi[-1]]),
        Intervals(bottom.lo[:-1], bottom.hi[:-1]),
    )
    if not others.hi.any():
        return False
    if last[0] < last[1] and adds_up(last, side):
        return True
    first = table.column(layout.columns[0].lo, indices(layout.rows))
    worded = all(row.label and stem(row.label) == row.label for row in layout.rows)
    if settled or not (worded and all(map(str.isdigit, first))):
        return False
    return adds_up(last, side) or (counts_up(first) and adds_up(last, others))

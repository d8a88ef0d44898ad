"""Tell the columns of labels and of serial numbers from those of costs."""

import re

import numpy as np

from itpbench.files.cells import Kind
from itpbench.files.headings import counts_up, is_serial, place_side, role, tolerance_of
from itpbench.files.options import Reading, option
from itpbench.files.table import CellGrid

MOST_LABEL_COLUMNS = 6
_LIKE_A_NUMBER = re.compile(r"[^\w\s]{0,3} ?\d")


class LabelColumns:
    """`words` label the rows. `serials` hold numbers, which label them if nothing else does.

    `named` maps each row that a margin's word labels to the column of that word.
    """

    def __init__(
        self,
        table: CellGrid,
        body: list[int],
        headings: list[str] | None,
        named: dict[int, int],
        reading: Reading,
    ) -> None:
        self._table, self._body, self._headings = table, body, headings
        self._named = {named[r] for r in body if r in named}
        self._bottom = next((r for r in body if r in named), body[-1])
        self._sources = [r for r in body if r not in named and r != self._bottom] or body
        if self._bottom != body[0]:
            self._sources = [r for r in self._sources if r < self._bottom] or body
        self._used = np.flatnonzero(table.filled[body].any(axis=0)).tolist()
        self.words: list[int] = []
        self.serials: list[int] = []
        count = None if reading.labels is None else int(reading.labels)
        for c in self._used[: MOST_LABEL_COLUMNS if count is None else count]:
            if self._holds_labels(c) or (count and not self._is_whole(c)):
                self.words.append(c)
            elif count or self._holds_serials(c):
                self.serials.append(c)
            else:
                break
        self.words += sorted(self._named - {*self.words})
        others = sorted({*self._used} - {*self.words, *self.serials}) if count is None else []
        self.serials += [c for c in others if headings and self._numbers_rows(c, headings[c])]

    def _numbers_rows(self, c: int, heading: str) -> bool:
        """Away from the labels, serial numbers need their heading, and must count every row."""
        if not (
            is_serial(heading) if heading else c == self._used[-1] == max(self.words or [0]) + 1
        ):
            return False
        numbers = [text for text in self._numbers(c, self._body) if text]
        return len(numbers) > 2 and counts_up(numbers)

    def _holds_labels(self, c: int) -> bool:
        """A fault must not hide a column of costs, so a later column needs to be all words."""
        table, body = self._table, self._body
        if c in self._named:
            return True
        words, no_demand = table.is_word[body, c], not table.is_value[self._bottom, c]
        heading = self._headings[c] if self._headings else None
        if no_demand and heading is not None and (not heading or place_side(heading)):
            # Here X and M are names, and not barred routes.
            words = table.filled[body, c] & ~table.is_value[body, c]
        if c == self._used[0]:
            return bool(2 * words.sum() > len(body) or (no_demand and words.any()))
        texts = table.column(c, body)
        if table.is_word[self._bottom, c] and not _LIKE_A_NUMBER.match(table.text(self._bottom, c)):
            numbers = [text for text in texts if text.isdigit()]
            if counts_up(numbers) and heading is not None and (not heading or place_side(heading)):
                return True
        numeric = table.is_value[body, c].any() or any(map(_LIKE_A_NUMBER.match, texts))
        return bool(words.any() and not numeric and not (heading and role(heading)))

    def _numbers(self, c: int, rows: list[int]) -> list[str]:
        """Return a column's texts, with 2.0 as 2."""
        table = self._table
        codes = table.codes[rows, c].tolist()
        ends = [table.ends[int(not table.ways[0, code]), code].tolist() for code in codes]
        return [
            f"{lo:.0f}"
            if lo == hi and lo % 1 == 0 and _is_bare(table, code)
            else table.text_of(code)
            for code, (lo, hi) in zip(codes, ends, strict=True)
        ]

    def _is_whole(self, c: int) -> bool:
        texts = self._numbers(c, self._body)
        blank = np.isin(self._table.kinds[self._body, c], (Kind.EMPTY, Kind.NO_VALUE))
        return all(gap or text.isdigit() for text, gap in zip(texts, blank, strict=True))

    def _holds_serials(self, c: int) -> bool:
        """Numbers are labels only if two signs say so. With just one, the user must say."""
        table = self._table
        heading = self._headings[c] if self._headings else None
        if role(heading or "") or tolerance_of(heading or "") is not None:
            return False
        later = [other for other in self._used if other > c]
        own = [text for text in self._numbers(c, self._body) if text.isdigit()]
        counts = counts_up(self._numbers(c, self._sources)) or counts_up(own)
        no_demand = not table.is_value[self._bottom, c]
        counts_on = counts_up(own, any_start=len(own) > 3) and not no_demand
        titled = bool(heading and (is_serial(heading) or (place_side(heading) and not self.words)))
        unheaded = heading == "" and any(self._headings[k] for k in later[:-1] if self._headings)
        before_labels = any(self._holds_labels(k) for k in later[:-2][:3])
        if not self._is_whole(c):
            sure, doubt = before_labels and (titled or unheaded), titled and not self.words
        elif before_labels:
            sure, doubt = titled or unheaded or counts or no_demand, True
        elif self.words:
            sure = (titled and (counts or no_demand)) or (unheaded and counts_on)
            sure = sure or (unheaded and counts and no_demand and len(own) > 2)
            second = unheaded and self._headings and re.search("2$|^B$", self._headings[later[0]])
            doubt = titled or (unheaded and not second) or (counts_on and len(own) > 3)
        else:
            sure = (titled or unheaded) and (counts or no_demand)
            doubt = titled or unheaded or counts_on or (counts and no_demand)
        # A tableau needs a column of costs before its margin.
        if doubt and not sure and len(later) > 1:
            before = self._used.index(c)
            fix = f"use --labels {before + 1} if it numbers the rows, or "
            cause = "this column may hold serial numbers or costs"
            raise table.fault(self._body[0], c, f"{cause}; {fix}{option('labels', str(before))}")
        return bool(sure)


def _is_bare(table: CellGrid, code: int) -> bool:
    return bool(table.kind[code] == Kind.VALUE) and code not in table.units

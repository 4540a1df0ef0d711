"""Totals and subtotals between a table's rows. Those that add up are left out; `Table.check` refuses the others."""

from dataclasses import replace

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.tables import arrow
from xlpension.tables.number_columns import common_mark, parse_numbers
from xlpension.tables.table import TOTAL, Table

_LABEL = rf"(?i){TOTAL}(?:[ :]|$)"
# A pivot table writes `Slapers Totaal`, but so may a remark on an ordinary row.
_PIVOT_LABEL = r"(?i) (?:sub)?tota?al$"
_NUMBER = r"^[-+(€ ]*[0-9][-0-9.,)€% ]*$"
_MOST_SEARCHED = 1000


def without_totals(table: Table) -> Table:
    """A totals row says `Totaal` or the like, or has numbers only and lacks the first column that is required."""
    required = [at for name, at in table.positions.items() if table.declared[name].required]
    if not required:
        return table
    labelled = table.totals_rows.copy()
    if labelled.any():
        labelled &= _says(table, _LABEL, sorted(table.positions.values()))
    searched = sorted(table.positions.values())[: None if labelled.any() else 2]
    pivot, keyless = _says(table, _PIVOT_LABEL, searched), table.columns[min(required)].blank()
    candidates = labelled | pivot | (keyless if keyless.sum() <= _MOST_SEARCHED else False)
    if not candidates.any() or candidates.all():
        return table
    rows = table.select(candidates)
    named = _says(rows, f"{_LABEL}|{_PIVOT_LABEL}", list(range(len(table.columns))))
    candidates[candidates] = _is_no_record(table, rows, named)
    is_named = np.zeros(len(table), np.bool_)
    is_named[np.isin(table.rows, rows.rows[named])] = True
    while candidates.any():
        sums = _Sums(table, candidates, is_named[candidates])
        failing = np.flatnonzero(candidates)[~sums.add_up]
        if not len(failing):
            note = _("{place}: totals rows that add up are left out: {count:,}", place=table.place, count=len(sums.at))
            return replace(table.select(~candidates), notes=[*table.notes, note])
        if labelled[failing].all():
            return replace(table, totals_faults=sums.faults())
        # A row that only looked like a total counts towards the others.
        candidates[failing[~labelled[failing]]] = False
    return table


def _says(table: Table, pattern: str, positions: list[int]) -> Bools:
    found = np.zeros(len(table), np.bool_)
    for at in positions:
        found |= arrow.matches(table.columns[at].written, pattern, b"lLsS", (b"tota", b"som", b"sum"))
    return found


def _is_no_record(table: Table, rows: Table, named: Bools) -> Bools:
    """A total has no text but its label, or else it leaves a column empty that nearly all rows fill."""
    texts = sum(~arrow.is_empty(cells.written) & ~arrow.matches(cells.written, _NUMBER) for cells in rows.columns)
    has_gap = np.zeros(len(rows), np.bool_)
    for cells, own in zip(table.columns, rows.columns, strict=True):
        if own.blank().any() and cells.blank().sum() == own.blank().sum():
            has_gap |= own.blank()
    return np.asarray((texts <= named) | (named & has_gap))


def column_numbers(table: Table, position: int) -> Floats:
    """NaN for all that is no number. Bad cells are reported when a column is read for use."""
    cells, decimal = table.columns[position], table.options.decimal
    return parse_numbers(cells, decimal, file_mark=lambda: common_mark(table.columns), delimiter=table.delimiter)[0]


class _Sums:
    """Whether each candidate is the total of the rows between itself and another candidate or an end of the table."""

    def __init__(self, table: Table, candidates: Bools, named: Bools) -> None:
        self._table, self._named, self.at = table, named, np.flatnonzero(candidates)
        self._positions = [
            at
            for at in sorted(table.positions.values())
            if arrow.matches(table.columns[at][candidates].texts(), _NUMBER).any()
        ]
        values = np.array([column_numbers(table, at) for at in self._positions]).reshape(-1, len(table)).T
        self._totals, own = values[self.at], np.where(candidates[:, None], 0, np.nan_to_num(values))
        self._lowest, self._highest = own[~candidates].min(axis=0), own[~candidates].max(axis=0)
        # Each amount may have been rounded after adding up, to cents or to euros.
        self._step = np.where((np.nan_to_num(values) % 1 == 0).all(axis=0), 1, 0.01)
        # Running sums and counts at each edge: the start, each candidate, and the end.
        self._sums = np.vstack((np.zeros(own.shape[1]), np.cumsum(own, axis=0)[[*self.at, -1]]))
        self._counts = np.append(0, np.cumsum(~candidates)[[*self.at, -1]])
        each, last = np.arange(len(self.at)), len(self.at) + 1
        self.add_up = self._fits(each, each, each + 1) | self._fits(each, each + 1, each + 2)
        for index in each[~self.add_up][:_MOST_SEARCHED]:
            edges = np.arange(last + 1)
            starts, ends = np.append(np.minimum(edges, index + 1), 0), np.append(np.maximum(edges, index + 1), last)
            self.add_up[index] = self._fits(np.full(len(starts), index), starts, ends).any()

    def _judged(self, index: Ints, start: Ints, end: Ints) -> tuple[Bools, Bools, Floats]:
        """By cell: whether it is the sum or the count, whether it is wrong, and the sum."""
        totals, sums = self._totals[index], self._sums[end] - self._sums[start]
        counts = (self._counts[end] - self._counts[start])[:, None]
        is_sum = (np.abs(totals - sums) <= self._step * (counts + 1) / 2) | (totals == counts)
        # A mean, a ratio or the key of a group. Rows that are missing would make a total larger than the sum.
        is_other = (totals >= self._lowest) & (totals <= np.minimum(self._highest, sums)) & self._named[index, None]
        return is_sum, ~(is_sum | is_other | np.isnan(totals)), sums

    def _fits(self, index: Ints, start: Ints, end: Ints) -> Bools:
        is_sum, wrong, __ = self._judged(index, start, end)
        named, counts = self._named[index], self._counts[end] - self._counts[start]
        says_nothing = np.isnan(self._totals[index]).all(axis=1) & self._table.totals_rows[self.at[index]]
        return np.asarray(~wrong.any(axis=1) & (is_sum.any(axis=1) | says_nothing) & (counts > ~named))

    def faults(self) -> dict[int, str]:
        """By row number, against the rows since the previous total, or if there are none against all."""
        faults: dict[int, str] = {}
        for index in np.flatnonzero(~self.add_up)[:_MOST_SEARCHED]:
            spans = np.array([index, 0]), np.array([index + 1, len(self.at) + 1])
            __, wrong, sums = self._judged(np.array([index, index]), *spans)
            span = int(self._counts[index] == self._counts[index + 1])
            for column in np.flatnonzero(wrong[span])[:1]:
                faults[int(self._table.rows[self.at[index]])] = _(
                    "this is a totals row, and its {header} is {total:,.2f}, but the rows add up to {found:,.2f}; "
                    "rows may be missing, so mend the file or delete the totals row",
                    header=self._table.headers[self._positions[column]],
                    total=self._totals[index, column],
                    found=sums[span, column],
                )
        return faults


def differs(totals: Floats, rows: Floats) -> Bools:
    """Each amount may have been rounded after adding up, to cents or to euros. An empty total says nothing."""
    step = np.where((rows == np.rint(rows)).all(axis=0) & (totals == np.rint(totals)), 1, 0.01)
    return np.asarray(np.abs(totals - rows.sum(axis=0)) > step * (len(rows) + 1) / 2)

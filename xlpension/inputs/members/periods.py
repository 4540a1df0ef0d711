"""The ages at which each pension of a member file starts and ends, as its columns give them."""

from dataclasses import dataclass

import numpy as np

from xlpension.inputs.mapping.roles import END_ROLES, START_ROLES
from xlpension.inputs.members.amounts import Amounts
from xlpension.inputs.members.fields import Fields
from xlpension.inputs.members.layout import FileColumn, filled
from xlpension.inputs.members.people import Ages
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats

# A pension date is often the first of the month before or after the birthday.
_LEEWAY = 0.1
_ENDING = ("temporary_pension", "disability_pension")


@dataclass(frozen=True, eq=False)
class Bound:
    """A start or an end for each row of the file, NaN where it is not given."""

    ages: Floats
    column: FileColumn


class Periods:
    def __init__(self, fields: Fields, ages: Ages, retired: Bools) -> None:
        self._fields, self._ages, self._retired = fields, ages, retired
        self.starts, self.ends = self._bounds(START_ROLES), self._bounds(END_ROLES)
        self.member_start = self.starts.get(None)
        self._end_is_taken = self._take_end()

    def _take_end(self) -> bool:
        """Beside a column of temporary or disability pensions, a bare `Einddatum` is theirs."""
        if (end := self.ends.get(None)) is None:
            return False
        layout, is_taken = self._fields.layout, np.zeros(len(self._fields), np.bool_)
        for column in layout.having(*_ENDING):
            if not column.meaning.end_age and not self._own(self.ends, column.role, column):
                is_taken |= filled(column.cells)
        if is_taken.any() and np.isnan(end.ages).any():  # An end on every row is the scheme's default.
            others = [filled(column.cells) for column in layout.having("pension", "survivor_pension", "amount")]
            reason = _("on other rows it ends a temporary pension; say with a mapping which column it is of")
            self._fields.table.reject(
                ~np.isnan(end.ages) & ~is_taken & np.any(others, axis=0), end.column.label, reason
            )
        return bool(is_taken.any())

    def own_start(self, amounts: Amounts) -> Bound | None:
        return self._own(self.starts, amounts.meaning.role, amounts.column)

    def end(self, amounts: Amounts) -> Bound | None:
        own = self._own(self.ends, amounts.meaning.role, amounts.column)
        if own or amounts.is_by_code:
            return own or self.ends.get(None)
        role = amounts.meaning.role
        is_passed_over = self._end_is_taken and role not in _ENDING and "orphan" not in role
        return None if is_passed_over else self.ends.get(None)

    @staticmethod
    def _own(bounds: dict[str | None, Bound], role: str, column: FileColumn) -> Bound | None:
        fitting = (bound for of, bound in bounds.items() if of and bound.column.meaning.belongs_to(role, column.label))
        return bounds.get(column.label) or next(fitting, None)

    def _bounds(self, roles: dict[str, str]) -> dict[str | None, Bound]:
        columns = sorted(self._fields.layout.having(*roles), key=lambda column: list(roles).index(column.role))
        bounds: dict[str | None, Bound] = {}
        for column in columns:
            earlier = bounds.get(column.meaning.of)
            if column.role == "pension_age_months":
                ages = self._with_months(column, earlier)
            elif column.role.endswith("date"):
                ages = self._with_dates(column, earlier)
            else:
                ages = self._fields.numbers(column)
                if column.role == "end_age":  # Exports write 0 for "none".
                    ages[ages == 0] = np.nan
            bounds[column.meaning.of] = Bound(ages, earlier.column if earlier else column)
        return bounds

    def _with_months(self, column: FileColumn, years: Bound | None) -> Floats:
        months = self._fields.numbers(column)
        if years is None:
            self._fields.table.reject((months > 0) & (months < 12 * 15), column.label, _("the years are missing"))
            return months / 12
        is_odd = (months >= 12) | ((months > 0) & (years.ages % 1 != 0))
        self._fields.table.reject(is_odd, column.label, _("beside whole years it must be 0 to 11 months"))
        return years.ages + np.nan_to_num(months) / 12

    def _with_dates(self, column: FileColumn, stated: Bound | None) -> Floats:
        age = self._ages.of_row
        dated = self._fields.age_at(column, age, self._ages.born)
        if stated is None:
            return dated
        differs = np.abs(np.maximum(dated, age) - np.maximum(stated.ages, age)) > _LEEWAY
        if column.role in START_ROLES:
            differs &= ~self._retired
        self._fields.table.reject(
            differs,
            column.label,
            lambda row: _(
                "that is at age {dated:.2f}, but {header} is {stated:g}; leave one of them out with a mapping",
                dated=dated[row],
                header=stated.column.label,
                stated=stated.ages[row],
            ),
        )
        return np.where(np.isnan(stated.ages), dated, stated.ages)

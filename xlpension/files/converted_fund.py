"""From a fund's files to each member's capital: what the command, the button and the Python API share."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow.compute as pc

from xlpension.errors import InputError, located
from xlpension.files import arrow
from xlpension.files.member_columns import DESCRIBING_COLUMNS, MEMBER_COLUMNS
from xlpension.files.members import MemberFile, members_in
from xlpension.files.options import DETECT, ReadOptions
from xlpension.files.reader import read_table, table_among
from xlpension.files.result_columns import Cents, Fixed
from xlpension.model.arrays import Columns
from xlpension.model.curve import Curve
from xlpension.model.mortality import MALE_SHARE, MortalityTable
from xlpension.model.standard_rule.legal_limits import Finding, check_limits
from xlpension.model.standard_rule.rights import Basis, Entitlements, Rights
from xlpension.model.standard_rule.rule import Conversion, apply_rule
from xlpension.model.standard_rule.terms import Terms

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class ConvertedFund:
    """`notes` say what was read and what was assumed; show them with the result."""

    ids: arrow.Array
    conversion: Conversion
    date: dt.date
    notes: tuple[str, ...]

    @property
    def x(self) -> float:
        return self.conversion.x

    @cached_property
    def limits(self) -> list[Finding]:
        """Each legal limit with its verdict."""
        return check_limits(self.conversion)

    def columns(self) -> dict[str, Any]:
        """The result file: one row for each row of the input, amounts per person."""
        conversion, members = self.conversion, self.conversion.members
        columns = {
            "id": self.ids,
            "provision": Fixed(conversion.provision),
            "capital": Cents(conversion.cents),
            "ratio": Fixed(conversion.ratio, 6),
            **{name: Fixed(amounts) for name, amounts in conversion.benefits.items()},
        }
        for name, decimals in (("age", 4), ("pension_age", 4), ("dc_capital", 2)):
            if (values := getattr(members, name)) is not None:
                columns[name] = Fixed(values, decimals)
        if members.count is not None:
            columns |= {"count": members.count, "total_capital": Cents(conversion.row_cents)}
        return columns

    def to_pandas(self) -> "pd.DataFrame":
        import pandas as pd

        def plain(column: Any) -> Any:
            if isinstance(column, Fixed | Cents):
                units, valid = column.units(slice(None))
                return np.where(valid, units / 10**column.decimals, np.nan)
            return column if isinstance(column, np.ndarray) else column.to_pandas()

        return pd.DataFrame({name: plain(column) for name, column in self.columns().items()})

    def index_of(self, member_id: str) -> int:
        found = np.flatnonzero(arrow.to_numpy(pc.equal(self.ids, arrow.text_scalar(str(member_id).strip())), np.bool_))
        if not len(found):
            raise InputError(f"no member has the id {member_id!r}; write it as the file does, leading zeros and all")
        return int(found[0])

    def explain(self, member_id: str) -> Columns:
        """One member's cash flow, survival, discount and q year by year, and the provision and capital they make."""
        return self.conversion.trace(self.index_of(member_id))


def convert(
    members: Any,
    mortality: MortalityTable | None,
    curve: Curve | float,
    date: dt.date | str,
    terms: Terms,
    *,
    cash_flows: str | Path | None = None,
    options: ReadOptions = DETECT,
) -> ConvertedFund:
    """Apply the standard rule. `members` is a file, a pandas DataFrame or a mapping of columns.

    `curve` may be one flat rate. With `cash_flows` there is no `mortality`, and `members` may be None.
    """
    date = _date(date)
    curve = curve if isinstance(curve, Curve) else Curve.flat(curve)
    if (mortality is None) == (cash_flows is None):
        raise InputError("give either a mortality table or expected cash flows, not both or neither")
    if not isinstance(mortality, MortalityTable | None) or not isinstance(cash_flows, str | Path | None):
        raise InputError("mortality must be a table, such as read_mortality gives, and cash_flows the path of a file")
    described = None if members is None else _read_members(members, date, mortality, terms, options)
    rights: Rights
    if cash_flows is not None:
        from xlpension.files.cash_flows import read_cash_flows

        described, rights = read_cash_flows(Path(cash_flows), described, date, terms.payments, options)
        notes: Sequence[str] = ()
    elif described is None or mortality is None:
        raise InputError("give a member file, or expected cash flows")
    else:
        share, reason = _male_share(described, mortality, terms)
        basis = Basis(mortality, table_year(date, terms), share, terms.partner_frequency, terms.age_difference)
        rights, terms = Entitlements(described.members, basis, terms.payments), replace(terms, male_share=share)
        notes = (*mortality.notes, *reason, *_partner_note(described, terms))
    return ConvertedFund(
        described.ids, apply_rule(rights, curve, terms), date, (*described.notes, *notes, *curve.notes)
    )


def table_year(date: dt.date, terms: Terms) -> float:
    if terms.mortality_year == "calendar":
        return date.year
    start, end = (dt.date(date.year + later, 1, 1) for later in (0, 1))
    return date.year + (date - start) / (end - start)


def _date(given: dt.date | str) -> dt.date:
    if isinstance(given, dt.date):
        return dt.date(given.year, given.month, given.day)
    from xlpension.files.dates import parse_date

    with located("valuation date"):
        return parse_date(str(given))


def _read_members(
    source: Any, date: dt.date, mortality: MortalityTable | None, terms: Terms, options: ReadOptions
) -> MemberFile:
    columns = MEMBER_COLUMNS if mortality else DESCRIBING_COLUMNS
    if isinstance(source, str | Path):
        table = read_table(Path(source), columns, options)
    else:
        from xlpension.files.parquet import frame_grid

        table = table_among([frame_grid(source, "members", options)], columns, "members")
    return members_in(table, date, mortality, terms)


def _male_share(described: MemberFile, mortality: MortalityTable, terms: Terms) -> tuple[float, tuple[str, ...]]:
    if terms.male_share is not None:
        return terms.male_share, ()
    if described.male_share is not None:
        return described.male_share, (f"male share: {described.male_share:.4%}, the fund's own, weighted by pension",)
    if mortality.is_unisex and described.members.partner_pension is None:
        return MALE_SHARE.default, ()
    raise InputError(
        "the male share is unknown, since more than a tenth of the pensions have no sex; "
        "give it, such as --male-share 50%"
    )


def _partner_note(described: MemberFile, terms: Terms) -> tuple[str, ...]:
    if described.members.partner_pension is None:
        return ()
    return (
        f"latent partner pension: {100 * terms.partner_frequency:g}% have a partner, and the man is "
        f"{terms.age_difference:g} years older",
    )

"""Where the file itself shows that a proposal is probably wrong. The cells decide; a header can only excuse."""

import re
from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pyarrow.compute as pc

from xlpension.inputs.mapping.codes import IN_PAYMENT
from xlpension.inputs.mapping.declaration import Question
from xlpension.inputs.mapping.roles import IGNORE, OPEN, OWN_ROLES, PARTNER_PENSIONS, PENSION_ROLES
from xlpension.inputs.members.layout import FileColumn, listed, sample
from xlpension.inputs.members.reading import Gathered
from xlpension.inputs.members.repeats import Series
from xlpension.inputs.suggest.code_words import recognised
from xlpension.inputs.suggest.vocabulary import DATE, read_words
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule import pensions as kinds
from xlpension.model.standard_rule.members import PARTNER
from xlpension.tables import arrow

_PERIOD = re.compile("(boek|verslag|kalender)?jaar|year|periode?|maand|month|tijdvak", re.IGNORECASE)
# The smaller of two amounts as a share of the larger, from which they look like two states of one pension.
_ALIKE_BESIDE_A_FLAG, _ALIKE_BESIDE_A_DATE, _ALIKE = 0.25, 0.5, 0.85
_HIGH_MEAN, _FEWEST_GROUPS, _IN_STEP, _FEWEST_PAIRS = 50_000, 8, 0.8, 3


def schemes(gathered: Gathered) -> list[FileColumn]:
    """The columns that name a scheme or a policy, by which a member may have one kind of pension twice."""
    words = {column: read_words(column.label) for column in gathered.layout.having(IGNORE)}
    return [column for column, each in words.items() if each.has("policy", "scheme") and not each.has("date", "cost")]


def telling_columns(gathered: Gathered, later: Ints, earlier: Ints) -> list[FileColumn]:
    """Those in which the rows differ, the most often first."""
    columns = gathered.layout.having(IGNORE, "reference_date", "status")
    counts = {each: int((each.cells.distinct[1][later] != each.cells.distinct[1][earlier]).sum()) for each in columns}
    return sorted((each for each in columns if counts[each]), key=lambda each: -counts[each])


def about_repeats(gathered: Gathered, mapped: set[str]) -> Iterator[Question]:
    """Parts of a pension are added up, but not its history. A wide file's repeats are refused row by row."""
    apart, is_open = schemes(gathered), False
    for series in gathered.repeats:
        is_long = series.column.role == "amount"
        later, earlier = series.repeats(*apart)
        if not len(later):
            continue
        if signs := _signs_of_history(gathered, series, later, earlier, mapped):
            reason = _(
                "row {later} repeats the pension of row {earlier}, and they differ in {headers}. They look like two "
                "states of one pension, which must not be added up. Say under [rows] which rows count, or else that "
                "repeats are added up",
                later=gathered.layout.found.row_name(series.rows[later[0]]),
                earlier=gathered.layout.found.row_name(series.rows[earlier[0]]),
                headers=listed([each.label for each in signs]),
            )
            yield Question("rows", "repeats", reason)
            return
        is_open = True
        if not is_long:
            remedy = _("a mapping can say under [rows] which rows count, or that repeats are added up")
            series.reject(*series.repeats(*apart, only_copies=not series.is_own), remedy)
    if is_open:
        reason = _(
            "some members have one pension on several rows. Say which rows count, or else that repeats are added up"
        )
        yield Question("rows", "repeats", reason, blocks=False)


def _signs_of_history(
    gathered: Gathered, series: Series, later: Ints, earlier: Ints, mapped: set[str]
) -> list[FileColumn]:
    shares = _shares(series.euros[later], series.euros[earlier])
    telling = telling_columns(gathered, series.rows[later], series.rows[earlier])
    # A mapping of format 1 asks for the sum over the years by leaving their column out.
    telling = [each for each in telling if not (each.label in mapped and _PERIOD.fullmatch(each.label))]
    if periods := [each for each in telling if each.role == "reference_date" or _PERIOD.fullmatch(each.label)]:
        return periods
    texts = {each: sample(each.cells, is_thorough=False) for each in telling}
    flags = [each for each in telling if len(each.cells.distinct[0]) == 2 and _is_flag(texts[each])]
    dates = [
        each
        for each in telling
        if all(DATE.match(text) or re.fullmatch("(19|20)[0-9]{2}", text) for text in texts[each])
    ]
    least = 0 if flags and dates else _ALIKE_BESIDE_A_FLAG if flags else _ALIKE_BESIDE_A_DATE if dates else _ALIKE
    is_copy = not series.is_own and series.column.role != "amount" and not flags and not dates
    return [*dict.fromkeys((*flags, *dates))] or telling if np.median(shares) > least and not is_copy else []


def _is_flag(texts: list[str]) -> bool:
    return len(texts) == 1 or all(recognised(IN_PAYMENT, text) for text in texts)


def about_group_totals(gathered: Gathered) -> Iterator[Question]:
    """Beside a head count, amounts that are called totals, or that are too large for one member or grow with it.

    The role of each is clear, and the mapping that is written leaves its `per` open.
    """
    layout, count = gathered.layout, gathered.count
    if count is None or not (count > 1).any():
        return
    unsettled = [each for each in gathered.amounts if each.meaning.per in (None, OPEN)]
    if not any(
        read_words(each.column.label).has("total")
        or (each.meaning.role in PENSION_ROLES and _are_totals(each.euros, count[gathered.people.of(each.rows)]))
        for each in unsettled
    ):
        return
    reason = _(
        "beside the count in {header!r} it may be a total for the row, or an amount for each member. Give it per = "
        '"row" or per = "member"',
        header=layout.having("count")[0].label,
    )
    for label in dict.fromkeys(each.column.label for each in unsettled):
        yield Question("columns", label, reason, is_likely=True)


def _are_totals(euros: Floats, count: Floats) -> bool:
    euros, count = euros[(count > 0) & (euros > 0)], count[(count > 0) & (euros > 0)]
    if not (count > 1).any():
        return False
    if np.average(euros[count > 1], weights=count[count > 1]) > _HIGH_MEAN:
        return True
    varies = len(euros) >= _FEWEST_GROUPS and np.ptp(count) > 0 and np.ptp(euros) > 0
    return bool(varies and np.corrcoef(np.log(count), np.log(euros))[0, 1] > _IN_STEP)


def about_two_states(gathered: Gathered) -> Iterator[Question]:
    """Two columns for one pension that are nearly equal for everybody, as at two year ends."""
    wide = [each for each in gathered.amounts if not each.is_by_code and each.meaning.role in PENSION_ROLES]
    is_apart = {each.meaning.of for each in gathered.layout.columns}
    for first, second in combinations([each for each in wide if each.column.label not in is_apart], 2):
        if first.meaning != second.meaning:
            continue
        __, here, there = np.intersect1d(first.rows, second.rows, assume_unique=True, return_indices=True)
        is_for_most = len(here) >= _FEWEST_PAIRS and 2 * len(here) > max(len(first.rows), len(second.rows))
        if is_for_most and np.quantile(_shares(first.euros[here], second.euros[there]), 0.2) > _ALIKE:
            for one, other in ((first, second), (second, first)):
                reason = _(
                    "it is nearly the same as {other!r}, as if of another year; say which counts",
                    other=other.column.label,
                )
                yield Question("columns", one.column.label, reason)


def _shares(first: Floats, second: Floats) -> Floats:
    pairs = np.abs([first, second])
    return np.asarray(pairs.min(axis=0) / pairs.max(axis=0))


def about_survivors(gathered: Gathered) -> Iterator[Question]:
    """A survivor has no partner, so the row may be the deceased member's, with the survivor in the partner columns."""
    layout, people, holdings = gathered.layout, gathered.people, gathered.holdings
    column = layout.the("partner_birth_date") or layout.the("partner_age")
    if column is None or holdings is None or gathered.ages is None:
        return
    is_paid, has_more = np.zeros((2, people.size), np.bool_)
    if gathered.statuses is not None:
        is_paid |= gathered.statuses.of_person == PARTNER
    for each in holdings.all:
        is_paid[each.person] |= each.kind == kinds.PARTNER_IN_PAYMENT
        has_more[each.person] |= each.kind in (kinds.LATENT_PARTNER, kinds.SPECIAL_PARTNER)
    rows = people.on_rows(is_paid & ~has_more)
    if not rows.any() or not (rows := rows & ~gathered.fields.blank(column)).any():
        return
    if own := layout.the(column.role.removeprefix("partner_")):
        rows &= arrow.to_numpy(pc.not_equal(own.cells.texts(), column.cells.texts()), np.bool_)
    if not rows.any():
        return
    reason = _(
        "row {row} has a survivor's pension and also a partner in {header!r}, so it is not clear on whose life it "
        "runs. If the row is the survivor's own, its status is partner. If it is the deceased member's, its status is "
        "member_deceased",
        row=layout.found.row_name(int(rows.argmax())),
        header=column.label,
    )
    status = layout.the("status")
    codes = set(arrow.select(status.cells.texts(), rows).to_pylist()) - {""} if status else set()
    yield from [Question("status", code, reason) for code in sorted(codes)] or [
        Question("columns", column.label, reason)
    ]


def about_partner_rows(gathered: Gathered) -> Iterator[Question]:
    """Rows with only a latent partner pension, and the number of a member in a column that is left out."""
    layout, ids = gathered.layout, gathered.people.id_column
    if not (unused := layout.having(IGNORE)) or not layout.having(*PARTNER_PENSIONS, "kind"):
        return
    rows = ~gathered.people.holders(gathered.amounts, *OWN_ROLES) & (layout.statuses() < PARTNER)
    if not rows.any() or not (rows := rows & layout.rows_with(*PARTNER_PENSIONS)).any():
        return
    members = arrow.select(ids.cells.texts(), ~rows)
    for column in unused:
        if pc.all(pc.is_in(arrow.select(column.cells.texts(), rows), value_set=members)).as_py():
            reason = _(
                "row {row} has only a partner pension, and here the number of a member. If such a row is that "
                "member's partner, the role is partner_of",
                row=layout.found.row_name(int(rows.argmax())),
            )
            yield Question("columns", column.label, reason)

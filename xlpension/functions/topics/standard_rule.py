"""Standard rule.

Arguments keep the order N, F, the members, the curve, the mortality, then the options. A blank row is no member.
"""

from typing import Any

import numpy as np

from xlpension.functions.curve_arguments import RATES
from xlpension.functions.declaration import function, scalar, vector
from xlpension.functions.headers import Axis, Values, counted, headed, listed
from xlpension.functions.member_arguments import REQUIRED_COLUMNS
from xlpension.functions.mortality_arguments import MORTALITY, dated_mortality
from xlpension.functions.priority_arguments import PRIORITIES
from xlpension.functions.rule_arguments import FUND, MORE, N, TypedFund, converted
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, capitalised, in_context, say
from xlpension.model.arrays import Floats
from xlpension.model.curve import Curve
from xlpension.model.mortality import MortalityTable
from xlpension.model.parameters import Choice, Parameter
from xlpension.model.standard_rule import summaries, terms
from xlpension.model.standard_rule.legal_limits import WORST_FIRST, Finding, check_limits, legal_notes
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.pensions import KIND_WORDS, KINDS
from xlpension.model.standard_rule.rights import Basis, Entitlements
from xlpension.model.standard_rule.timing import spreading
from xlpension.model.standard_rule.traces import PARTS, STEP_WORDS
from xlpension.running import limits

NOTE_ROWS = 6
_SHORT_FORM_ROWS = 12
HORIZONS = vector(Parameter("horizons", _("years ahead"), 0, 0, limits.HORIZON_YEARS))
_YEARS = scalar(
    Parameter("years", in_context("standard_rule", "number of rows"), 100, 1, limits.HORIZON_YEARS, whole=True),
    optional=True,
)
_ROW = scalar(Parameter("member", _("the member's row in the ranges"), 1, 1, limits.RANGE_CELLS, whole=True))
_LANGUAGE = scalar(Choice("language", _("language"), "en", ("en", "nl")), optional=True)
IN_FULL = Choice("in_full", _("all rows and columns"), terms.NO, (terms.NO, terms.YES))
_H, _MEMBER = counted("h", unless_given="horizons"), counted(_("Member"), 1, unless_given="ids")
_PROVISION, _CAPITAL, _RATIO = _("Provision"), _("Capital"), _("Capital / provision")
_BENEFITS = (
    _("First benefit (nominal)"), _("Mean (nominal, stylised)"),
    _("Bad weather (nominal, stylised)"), _("Good weather (nominal, stylised)"),
)  # fmt: skip
_PARTS = (_("Personal capital"), _("Capital from the standard rule"), *PARTS.values())
_BY_KIND = [_PROVISION + ": " + words for words in KIND_WORDS.values()]
_BALANCE = listed(
    _("Item"), _("Assets"), PARTS["dc_outside"], PARTS["guarantee"],
    *(capitalised(each.words) for each in terms.DEDUCTIONS),
    _("Allocated capital M − P"), _("Provisions CWvoor"), _("Funding ratio before deductions"),
    _("Funding ratio after deductions"), _("Recovery capacity CW*/CWvoor"), _("Long-term adjustment x"),
)  # fmt: skip


def _limit_words(values: Values, _count: int) -> list[str]:
    fund = converted(**{name: value for name, value in values.items() if name not in (_LANGUAGE.name, IN_FULL.name)})
    return [each.limit.words for each in _findings(fund, values[IN_FULL.name])]


@headed(_H, "q(h)")
@function("WK_RULE_Q", N, HORIZONS)
def q(N: int, horizons: Floats) -> Floats:
    """q(h) = min((floor(h) + 1)/N, 1) for h > 0: the part of the adjustment that reaches a payment h years ahead."""
    return spreading(horizons, N)


@headed(_H, _("Discount factor"))
@function("WK_DISCOUNT", RATES, HORIZONS)
def discount(rates: Curve, horizons: Floats) -> Floats:
    """The discount factor for each horizon, log-linear between maturities."""
    return rates.discount(horizons)


@headed(counted(_("Age"), unless_given="ages"), _PROVISION)
@function(
    "WK_ANNUITY",
    *map(vector, (REQUIRED_COLUMNS[0], REQUIRED_COLUMNS[2])),
    RATES,
    *MORTALITY,
    scalar(terms.PAYMENTS, optional=True),
    mortality=dated_mortality,
)
def annuity(
    ages: Floats,
    pension_ages: Floats,
    rates: Curve,
    mortality: tuple[MortalityTable, float],
    male_share: float,
    payments: str,
) -> Floats:
    """The provision for a lifelong pension of 1 a year, for each exact age; one pension age may serve for all."""
    start = np.resize(pension_ages, len(ages)) if len(pension_ages) == 1 else pension_ages
    rights = Entitlements(Members(ages, np.ones(len(ages)), start), Basis(*mortality, male_share), payments)
    return rights.values(rates.discount(rights.timing.horizons)[None])[0]


@function("WK_RULE_X", *FUND, *MORE, PRIORITIES, fund=converted)
def adjustment(fund: TypedFund) -> float:
    """x = (M - P - CWvoor)/CW*: the long-term adjustment of the standard rule; positive in a surplus."""
    return fund.conversion.x


@headed(_MEMBER, _PROVISION, _CAPITAL, _RATIO, *_BENEFITS)
@function("WK_RULE_CAPITAL", *FUND, *MORE, PRIORITIES, fund=converted)
def capital(fund: TypedFund) -> Floats:
    """One row per member: provision, capital, their ratio, the first benefit, and the mean, bad-weather and
    good-weather benefit at the pension date. The benefits are nominal and stylised."""
    conversion = fund.conversion
    amounts = conversion.provision, conversion.cents / 100, conversion.ratio, *conversion.benefits.values()
    return fund.typed.by_row(amounts)


@headed(_MEMBER, *_PARTS, _("Partner pension after conversion"), *_BY_KIND)
@function("WK_RULE_PERSONAL", *FUND, *MORE, PRIORITIES, fund=converted)
def personal_capital(fund: TypedFund) -> Floats:
    """One row per member: the personal capital; its parts from the rule, DC, guarantee and compensation; the partner
    pension after conversion; and the provision for each of nine kinds of pension."""
    conversion, zeros = fund.conversion, np.zeros(len(fund.conversion.provision))
    parts = conversion.cents / 100, conversion.dc_outside, conversion.guarantee, conversion.compensation
    partner = zeros if conversion.partner_pension_after is None else conversion.partner_pension_after
    by_kind = (conversion.provision_by_kind.get(kind, zeros) for kind in KINDS)
    return fund.typed.by_row((conversion.personal_cents / 100, *parts, partner, *by_kind))


@headed(_MEMBER, STEP_WORDS["shift"])
@function("WK_RULE_SHIFT", *FUND, *MORE, PRIORITIES, fund=converted)
def shift(fund: TypedFund) -> Floats:
    """One row per member: the capital that is shifted to them, as given and by catching up missed indexation."""
    moved = fund.conversion.members.shift
    return fund.typed.by_row([np.zeros(len(fund.conversion.provision)) if moved is None else moved])


@headed(_BALANCE, _("Value"))
@function("WK_RULE_BALANCE", *FUND, *MORE, PRIORITIES, fund=converted)
def balance(fund: TypedFund) -> Floats:
    """A column: assets; DC capital, guarantees and four deductions, as negative amounts; the capital; the provisions;
    the funding ratio before and after the deductions; the recovery capacity; x."""
    return np.array(list(fund.conversion.figures().values()))


@headed(listed(_("Age"), *summaries.COHORTS), _("Members"), _PROVISION, _CAPITAL, _RATIO)
@function("WK_RULE_COHORTS", *FUND, *MORE, PRIORITIES, fund=converted)
def cohorts(fund: TypedFund) -> Floats:
    """One row for each cohort, from under 25 to 90 and over in steps of five years: members, provision, capital,
    and capital over provision."""
    table = summaries.by_cohort(fund.conversion)
    return np.column_stack([table[name] for name in ("members", "provision", "capital", "ratio")])


@headed(Axis(_("Limit"), _limit_words), _("Verdict"), _("Found"), _("Bound"), _("Article"), _("Margin"), _("Remark"))
@function("WK_RULE_LIMITS", *FUND, _LANGUAGE, *MORE, scalar(IN_FULL, optional=True), PRIORITIES, fund=converted)
def limits_of_the_law(fund: TypedFund, language: str, in_full: str) -> list[list[Any]]:
    """One row for each legal limit: its verdict, the figure found, its bound and the article; in full also the margin
    and a remark. Otherwise there are 12 rows, and the 10th has the worst verdict on the projection rate."""
    rows = [
        [
            say(each.verdict, language),
            each.found,
            each.bound,
            each.limit.article,
            each.margin,
            say(each.remark, language),
        ]
        for each in _findings(fund, in_full)
    ]
    return rows if in_full == terms.YES else [row[:4] for row in rows]


def _findings(fund: TypedFund, in_full: str) -> list[Finding]:
    findings = check_limits(fund.conversion)
    return findings if in_full == terms.YES else _short_form(findings)


def _short_form(findings: list[Finding]) -> list[Finding]:
    """The rows that a format 1 workbook has room for. It counts breaches among them, so none may fall off the end."""
    rows, later = findings[:_SHORT_FORM_ROWS], findings[_SHORT_FORM_ROWS:]
    at = next(index for index, each in enumerate(rows) if each.name == "vaste_daling")
    problems = [each for each in later if each.verdict in WORST_FIRST[:2]]
    rows[at] = min([rows[at], *problems], key=lambda each: WORST_FIRST.index(each.verdict))
    return rows


@function("WK_RULE_NOTES", *FUND, _LANGUAGE, *MORE, PRIORITIES, fund=converted)
def notes(fund: TypedFund, language: str) -> list[list[Any]]:
    """A column of six: what the law asks of this conversion beside the limits, and what was assumed in testing them."""
    found = [say(capitalised(note), language) for note in legal_notes(fund.conversion)]
    return [[note] for note in found + [""] * (NOTE_ROWS - len(found))]


@headed(
    counted(_("Year")),
    _("Age"),
    _("Survival"),
    _("Expected cash flow"),
    _("Discount factor"),
    "q",
    _PROVISION,
    _CAPITAL,
)
@function("WK_RULE_TRACE", _ROW, *FUND, _YEARS, *MORE, PRIORITIES, fund=converted)
def trace(member: int, years: int, fund: TypedFund) -> Floats:
    """One member, a row for each year: age, survival, cash flow, discount factor, q, provision and capital."""
    used = fund.typed.used
    if member > len(used) or not used[member - 1]:
        raise InputError(_("member is {member}; it must be a row of the ranges that holds a member", member=member))
    table = np.column_stack(list(fund.conversion.trace(int(used[:member].sum()) - 1).values())[1:])
    return np.vstack((table, np.full((years, table.shape[1]), np.nan)))[:years]

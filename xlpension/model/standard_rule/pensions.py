"""The kinds of pension, and a table that gives a person any number of them."""

from dataclasses import dataclass

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, in_context
from xlpension.model.arrays import Floats, Ints
from xlpension.model.parameters import Parameter
from xlpension.running import limits

KIND_WORDS = {
    "old_age": _("old-age pension"),
    "temporary": _("temporary or bridging pension"),
    "disability": _("disability pension"),
    "partner_in_payment": _("partner pension in payment"),
    "orphan_in_payment": _("orphan pension in payment"),
    "latent_partner": _("latent partner pension"),
    "special_partner": _("special partner pension"),
    "latent_orphan": _("latent orphan pension"),
    "dc": _("DC capital inside the rule"),
}
KINDS = tuple(KIND_WORDS)
OLD_AGE, TEMPORARY, DISABILITY, PARTNER_IN_PAYMENT, ORPHAN_IN_PAYMENT = range(5)
LATENT_PARTNER, SPECIAL_PARTNER, LATENT_ORPHAN = LATENT_KINDS = range(5, 8)
"""These are paid to someone else, after the member's death."""
FROM_DC = 8
"""Made by the rule from `dc_capital`; no member file has it."""

LARGEST = 1e9
AMOUNT = Parameter(
    "amount", in_context("members", "yearly pension"), 0, 0, LARGEST, help=_("Per person, in euros a year.")
)
START_AGE = Parameter("start_age", _("start age"), 0, 0, limits.OLDEST_AGE, help=_("In years. Blank: the usual one."))
END_AGE = Parameter("end_age", _("end age"), 0, 0, limits.OLDEST_AGE + 1, help=_("In years. Blank: the usual one."))
BENEFICIARY_AGE = Parameter(
    "beneficiary_age", _("age of the beneficiary"), 0, 0, limits.OLDEST_AGE,
    help=_("On the valuation date, in years, if known."),
)  # fmt: skip
LIFELONG = END_AGE.high
_KIND = Parameter("kind", _("kind of pension"), 0, 0, LATENT_ORPHAN, whole=True)


@dataclass(frozen=True, eq=False)
class Pensions:
    """Member number `member[i]`, counted from 0, has `amount[i]` euros a year of the kind `KINDS[kind[i]]`.

    The ages are those of whoever receives the pension. NaN, or None for a whole column, is the kind's default:

    ==================  ================  ==========================
    kind                starts            ends
    ==================  ================  ==========================
    old_age             the pension age   never
    temporary           the pension age   must be given
    disability          today             the pension age
    partner_in_payment  today             never
    orphan_in_payment   today             `orphan_end_age`
    the latent kinds    at death, always  never, or `orphan_end_age`
    ==================  ================  ==========================
    """

    member: Ints
    kind: Ints
    amount: Floats
    start_age: Floats | None = None
    end_age: Floats | None = None
    beneficiary_age: Floats | None = None
    """Today's age of the partner, ex-partner or child of a latent pension. It goes before that in `Members`."""

    def __post_init__(self) -> None:
        _KIND.check_all(self.kind)
        vars(self).update(member=np.asarray(self.member, np.int64), kind=np.asarray(self.kind, np.int64))
        vars(self)["amount"] = AMOUNT.check_all(self.amount)
        for parameter in (START_AGE, END_AGE, BENEFICIARY_AGE):
            if (values := getattr(self, parameter.name)) is not None:
                vars(self)[parameter.name] = check_known(parameter, values)
        check_lengths(vars(self))


def check_known(parameter: Parameter, values: Floats) -> Floats:
    """As `check_all`, but NaN passes: it stands for a value that is not known."""
    numbers = np.asarray(values, np.float64).ravel()
    parameter.check_all(np.where(np.isnan(numbers), parameter.low, numbers))
    return numbers


def check_lengths(columns: dict[str, Floats | None]) -> None:
    if len(lengths := {len(column) for column in columns.values() if column is not None}) > 1:
        raise InputError(
            _(
                "the members' columns must be equally long, not {shortest} and {longest}",
                shortest=min(lengths),
                longest=max(lengths),
            )
        )

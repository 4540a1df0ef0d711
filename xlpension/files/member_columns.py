"""The columns of a member file and the words for a status."""

from dataclasses import replace

from xlpension.files.headers import Column
from xlpension.files.sexes import MEN, SEX_HEADERS, SEXES, WOMEN
from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule import members


def _number(parameter: Parameter, *aliases: str, required: bool = False) -> Column:
    spellings = (*aliases, parameter.dutch, parameter.english)
    return Column(parameter.name, spellings, required, parameter.low, parameter.high)


ID = Column(
    "id",
    ("deelnemersnummer", "deelnemer", "nummer", "nr", "deelnemernummer", "deelnemer id", "polisnummer", "relatienummer",
     "member", "member id", "member number"),
)  # fmt: skip
MEMBER_COLUMNS = (
    ID,
    _number(members.AGE, "lft"),
    Column("birth_date", ("geboortedatum", "date of birth", "dob", "gebdatum", "gebdat", "born"), required=False),
    _number(members.PENSION, "ouderdomspensioen", "op", "aanspraak", "old age pension", "entitlement", required=True),
    _number(members.PENSION_AGE, "pensioenrichtleeftijd", "ingangsleeftijd", "retirement age", required=True),
    Column("sex", SEX_HEADERS, required=False),
    Column("status", ("deelnemerstatus", "deelnemersstatus", "member status"), required=False),
    _number(members.COUNT, "aantal deelnemers"),
    _number(members.PARTNER_PENSION, "partnerpensioen", "pp", "latent pp"),
    _number(members.SURVIVOR_PENSION, "ingegaan partnerpensioen", "ingegaan pp", "partner pension in payment"),
    replace(_number(members.SURVIVOR_PENSION), name="orphan_pension", aliases=("wezenpensioen", "wzp")),
    _number(members.END_AGE),
    _number(members.DC_CAPITAL, "dc", "pensioenkapitaal"),
    _number(members.SHIFT),
)
# Beside supplied cash flows, everything but the id only describes the member.
DESCRIBING_COLUMNS = (ID, *(replace(column, required=False) for column in MEMBER_COLUMNS[1:]))

STATUSES = dict(
    zip(
        members.STATUSES,
        (
            ("actief", "actieve", "deelnemer", "actieve deelnemer"),
            ("slaper", "gewezen deelnemer", "gewezen", "premievrij", "inactief", "inactive"),
            ("arbeidsongeschikt", "arbeidsongeschikte", "ao"),
            ("gepensioneerd", "gepensioneerde", "pensioengerechtigde", "ingegaan", "pensioner"),
            ("nabestaande", "weduwe", "weduwnaar", "survivor", "widow", "widower"),
            ("wees", "wezen"),
        ),
        strict=True,
    )
)
MEMBER_SEXES = {MEN: SEXES[MEN], WOMEN: SEXES[WOMEN], "x": ("o", "onbekend", "unknown", "other", "anders")}

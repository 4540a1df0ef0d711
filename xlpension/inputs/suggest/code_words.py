"""The words in a member file's cells for a status, a sex, a marital status, yes or no, and a unit."""

import re
import unicodedata

from xlpension.inputs.mapping.codes import IN_PAYMENT, MARITAL, SEX, STATUS, UNIT_CODES, CodeList
from xlpension.inputs.sexes import MEN, SEXES, WOMEN
from xlpension.inputs.suggest.unit_words import unit_named
from xlpension.tables.headers import fold

SAYS_STARTED = re.compile(r"vervroegd|early|ingega|in.?payment|lopend|\buitkering\b", re.IGNORECASE)
_STATUS_WORDS = {
    "active": "actie[fv]en?|actief|act|active|opbouwende?|indienst|employed|voortzett(er|ing)|contributing"
    "|premiebetalende?|werkende?",
    "deferred": "sla(per|apster)s?|slapende?|slp"
    "|gew|gewezen|premievrije?|inactie(f|ve)|inactive|deferred|uitdienst|former|ex"
    "|oud|dormant|uitgesteld|vested|preserved|latent|leaver",
    "disabled": "arbeidsongeschikt(en?|heid)?|ao|aop|wia|wao|invalide|disabled|disability"
    "|(arbeidsongeschiktheids|invaliditeits)pensioen",
    "retired": "(vroeg|pre)?gepensioneerd(en?)?|gep|gepens|(ouderdoms)?pensioen(gerechtigd|trekkend)(en?)?"
    "|(vroeg|pre)pensioen(gerechtigde?)?|pensioenontvanger|pensioengenietende?|annuitant"
    "|pensioentrekker|ouderdomspensioen|op|retired|retiree|pensioners?",
    "partner": "partner|nabestaanden?|weduwe|weduwnaar|survivor|surviving|widow|widower|spouse|pp|np"
    "|(partner|nabestaanden|weduwen?)pensioen(gerechtigde?)?",
    "orphan": "wees|wezen|halfwees|orphan|wzp|wezenpensioen(gerechtigde?)?",
}
_IN_PAYMENT = "ingegaan|ingegane|uitkeringsgerechtigde?|uitkerend|uitkering|pensioen|payment"
_MEMBER = "(deel|werk)ne(mer|emster)s?|members?|participant|employee"
_QUALIFIERS = "[0-9]+|vrijwillige?|vervroegde?|early|volledige?|volle|halve|half|met|in|wegens|pension"
# Where two words meet, as in `premievrij arbeidsongeschikt`.
_STRONGER = {("active", "disabled"): "disabled", ("deferred", "disabled"): "disabled"}
_SEXES = {
    "male": (MEN, *SEXES[MEN], "dhr"),
    "female": (WOMEN, *SEXES[WOMEN], "mevr", "mw"),
    "unknown": ("x", "o", "onbekend", "other", "anders"),
}
_MARITAL = {
    "partner": "gehuwd|getrouwd|married|samenwonend|samenwonen|samenlevingscontract|cohabiting|metpartner|partner"
    "|(geregistreerd|registered|civil)?partner(schap|ship)?|gp|ongehuwdsamenwonend|ja|j|yes|y|true|waar",
    "single": "ongehuwd|nietgehuwd|alleenstaande?|single|unmarried|gescheiden|divorced|weduwe|weduwnaar|verweduwd"
    "|weduweweduwnaar|weduwstaat|widow(ed|er)?|(geen|zonder|no)partner|nee|n|no|false|onwaar",
    "unknown": "onbekend|unknown",
}
_FLAGS = {"yes": "ja?|y|yes|x|1|true|waar", "no": "n|nee|no|0|false|onwaar"}
_IN_FULL = {
    "active": ("actief",),
    "deferred": ("slaper", "gewezen", "premievrij", "deferred"),
    "retired": ("gepensioneerd", "pensioengerechtigd", "retired"),
    "partner": ("nabestaande", "weduwe"),
    "disabled": ("invalide", "arbeidsongeschikt"),
    "orphan": ("wees",),
}


def status_named(text: str) -> str | None:
    """Every word must be known, so that `overleden deelnemer` or `deeltijd gepensioneerd` is no status."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    plain = re.sub(r"\b(in|uit) (?=dienst)", r"\1", re.sub(r"\b(niet|non)[ -]?(?=acti)", "in", plain))
    plain = re.sub(
        r"\b(nog )?niet[ -]ingegaan|\bnot (yet )?in payment|vested terminated|terminated vested", "deferred", plain
    )
    plain = re.sub(
        r"gedeeltelijke? (?=arbeidsong|ao)|bijzondere? (?=partner|nabest)",
        "",
        re.sub(r"(?<=[a-z])(?=deelne)", " ", plain),
    )
    plain = re.sub(r"\b(paid.up|deferred pension(er)?)\b", "deferred", plain)
    plain = re.sub(r"\b(early retirement|pre.pensioen|op.gerechtigde?)\b", "retired", plain)
    plain = re.sub(r"^(actief|active)\W+(deeltijd|voltijd|(part|full).?time)\W*$", "active", plain)
    words = [word for word in re.findall("[a-z0-9]+", plain) if not re.fullmatch(_QUALIFIERS, word)]
    telling = [word for word in words if not re.fullmatch(f"{_IN_PAYMENT}|{_MEMBER}", word)]
    named = [next((s for s, known in _STATUS_WORDS.items() if re.fullmatch(known, word)), "") for word in telling]
    is_paid = any(re.fullmatch(_IN_PAYMENT, word) for word in words)
    if not named:
        return "retired" if is_paid else "active" if words else None
    found = tuple(sorted(set(named)))
    if is_paid and found[0] in ("active", "deferred"):
        return None
    return (found[0] or None) if len(found) == 1 else _STRONGER.get(found)  # type: ignore[arg-type]


def statuses_starting_with(code: str) -> list[str]:
    return [
        status for status, words in _IN_FULL.items() if code and any(word.startswith(code.lower()) for word in words)
    ]


def finer_status(text: str) -> str:
    """For a word that means retired. `Ingegaan` and `pensioengerechtigde` do not say who is paid: a survivor is too."""
    says_paid = re.search("(?i)ingega|uitke|gerechtigd|trekk|payment", text)
    if says_paid and not re.search(r"(?i)gep|ouderdom|\bop\b|retire|met pensioen", text):
        return "in_payment" if SAYS_STARTED.search(text) else "beneficiary"
    return "early_retired" if SAYS_STARTED.search(text) else "retired"


def recognised(known: CodeList, text: str) -> str | None:
    """The value of that list which the text is a word for."""
    if text in known.values:
        return text
    if known is STATUS:
        return status_named(text)
    if known is UNIT_CODES:
        return unit_named(text)
    if known is SEX:
        return next((sex for sex, words in _SEXES.items() if fold(text) in (sex, *words)), None)
    patterns = {MARITAL: _MARITAL, IN_PAYMENT: _FLAGS}[known]
    return next((value for value, words in patterns.items() if re.fullmatch(words, fold(text))), None)

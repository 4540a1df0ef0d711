"""What the lines around a member table say about its amounts and its date."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from xlpension.inputs.suggest.header_meanings import KINDS
from xlpension.inputs.suggest.unit_words import is_clear, unit_in
from xlpension.inputs.suggest.vocabulary import DATE, read_words
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.dates import parse_date
from xlpension.tables.numbers import quote
from xlpension.tables.options import ReadOptions

_CLAUSES = re.compile(r"[;:|()\[\]]|,(?!\d)|\. | [-\u2013] ")
_PERIOD = "(?:kalender)?maand|mnd|(?:calendar )?month|mth|kwartaal|kw|quarter"
_PERIOD += "|(?:4|vier) ?weken|week|half.?(?:jaar|year)|dag|day"
_MONTHS = "jan|feb|maa?r|apr|mei|may|ju[nl]|aug|sep|o[kc]t|nov|dec"
# `Per maand december` and `maandrapportage` say when the file was made, not what its amounts are.
_UNIT = re.compile(
    rf"\b(?:per|p ?/|/) ?(?:{_PERIOD})\b(?! (?:{_MONTHS}|[0-9]))|/ ?(?:{_PERIOD})\b|\bp ?[./] ?m\b|\bpcm\b"
    r"|(?:\beuro?s?|€|\bbedragen|\bamounts) pm\b|\bmtl\b|\bp\.? ?mnd\b|\b(?:elke|iedere|each|every|a) (?:maand|month)$"
    r"|\bper (?:[2-9]|drie|three) (?:maanden|mnd|months)|\b(?:drie.?maandelijks|halfjaarlijks|semi.?annual|half.yearly)"
    r"|(?:bedragen|amounts|aanspraken|pensioenen|pensions)[a-z ]*\((?:maand|mnd|month|maandelijks|monthly)\)"
    r"|\bmaand(?:elijkse )?rechten|\bmonthly basis"
    r"|(?:^|\b(?:zijn|are) )(?:maandelijks|monthly|quarterly)\W*$"
    rf"|(?:{_PERIOD})[ -]?(?:bedrag|basis|uitkering|pensioen|aanspra)"
    r"|\b(?:maandelijkse?|monthly|quarterly|weekly) (?:\w+ )?(?:bedrag|amount|pensio|uitkering|benefit|aanspra|entitle)"
    r"|\b(?:bedragen|amounts|pensions|pensioenen|aanspraken)\W+(?:\w+ )?(?:maandelijks|monthly|quarterly)\W*$"
    rf"|\b(?:eenheid|unit|basis|bedragen|amounts)\W+(?:{_PERIOD})\b"
    r"|\b(?:euro)?cent(?:en|s)?\b|(?:x|\u00d7|in|€|eur) ?1[., ]?000\b|\bk ?(?:€|eur)|'000"
    r"|\bduizend(?:en|tallen)?\b|\bthousands?\b|\bmln\b|miljoen|million|\bin ct\b",
    re.IGNORECASE,
)
# What no unit of a mapping covers, and what a line about the amounts may say in other words than those above.
_OTHER_MEASURE = re.compile(
    r"\b(?:usd|gbp|chf|nlg|ang|dollars?|pounds?|guldens?|nett?o|net|honderd\w*|hundred\w*|maandelijks\w*|monthly)\b|[$£ƒ]"
    r"|(?:\bx|\u00d7) ?10+\b|\bexcl\w*\.? (?:vakantie|holiday|toeslag|indexa)",
    re.IGNORECASE,
)
# Of the payments, of the report or of the amounts?
_FREQUENCY = re.compile(r"(?i)^(?:frequen(?:tie|cy)|periodicit(?:eit|y))\W+(?:m|maand|mnd|month|monthly|maandelijks)$")
_WITH_CENTS = re.compile(r"(?i)(?<=euro)'?s? (?:en|and) (?:euro)?cent(?:en|s)\b")
# A sum, as in `vermogen 2,5 miljoen`, is no unit.
_SUM = re.compile(r"\b(?!1 ?[a-z])[0-9][0-9.,]* ?(?:miljoen|mln|million|duizend|thousand)\b", re.IGNORECASE)
_ABOUT_AMOUNTS = re.compile(r"bedrag|amount|aanspra|figures|values|waarden|valuta|currency|\beur|€|^in ", re.IGNORECASE)
_ABOUT_THE_FILE = re.compile(
    "aangemaakt|gemaakt|gedraaid|draaidatum|afgedrukt|print|gegenereerd|opgesteld|ge[eë]xporteerd|exportdatum|run|creat"
    "|generat|exported|versie|version|geleverd|reglement|geboren|sinds|since|aanmaak|export ?date",
    re.IGNORECASE,
)


def unit_in_titles(lines: Iterable[str]) -> tuple[str | None, str, list[str]]:
    """The unit of all amounts, the line that gives it, and the reasons to doubt any line."""
    found: dict[str, str] = {}
    doubts: list[str] = []
    for line in (_WITH_CENTS.sub("", each).replace("_", " ") for each in lines):
        unclear = _("the line {line} may give a unit; it is not clear of which amounts", line=repr(line))
        if _FREQUENCY.search(line) or any(
            _OTHER_MEASURE.search(_UNIT.sub(" ", each)) for each in _clauses_on_amounts(line)
        ):
            doubts.append(unclear)
            continue
        if not _UNIT.search(_SUM.sub(" ", line)):
            continue
        clauses = [clause for clause in _CLAUSES.split(line) if _UNIT.search(clause)] or [line]
        clauses = [clause for clause in clauses if not _is_about_pay(clause)]
        if read_words(line).has("year"):  # Such as `Jaarbedragen, per maand uitbetaald`.
            clauses = [clause for clause in clauses if not read_words(clause).has("paying")]
        if not clauses or (_is_about_pay(line) and not _names_amounts(line)):
            continue
        words = read_words(" ".join(clauses))
        is_partial = read_words(line).has(*KINDS) or words.has("pay", "aside", "cost", "paying", "capital", "base")
        is_denied = re.search(r"\b(niet|not|behalve|except|tenzij|unless|voor|for)\b", line, re.IGNORECASE)
        unit = unit_in(words)
        is_partial = is_partial or (words.has("thousands") and bool(words.unknown))  # As in `afkoop tot € 1.000`.
        if unit and is_clear(words) and not is_partial and not is_denied:
            found[unit] = line
        else:
            doubts.append(unclear)
    together = read_words(" ".join(found))
    if not is_clear(together):
        doubts.append(_("the lines {lines} give different units", lines=", ".join(map(repr, found.values()))))
    return unit_in(together), "; ".join(found.values()), doubts


def projections_in_titles(lines: Iterable[str]) -> list[str]:
    """Reasons to fear that the amounts are those to be reached at retirement."""
    pattern = re.compile(r"te bereiken|bereikba|projected|prognose ?(pensioen|bedrag|aanspra)", re.IGNORECASE)
    return [
        _("the line {line} speaks of pensions that are not accrued yet", line=quote(line))
        for line in lines
        if pattern.search(line) and not read_words(line).has("accrued")
    ]


def other_kind_in_titles(lines: Iterable[str]) -> str | None:
    """A line such as `Latente partnerpensioenen`, which names another kind than lifelong old-age pension."""
    others = re.compile(
        r"(?:partner|nabestaanden|wezen|overbruggings|pre|arbeidsongeschiktheids|invaliditeits)pensioen(?!fonds)"
        r"|tijdelijke? \w*pensioen|(?:partner|spouse|orphan|temporary|bridging|disability)\S* pension(?! fund)",
        re.IGNORECASE,
    )
    is_wider = re.compile(r"ouderdoms|\bexcl|zonder|without|\bgeen\b|old.age", re.IGNORECASE)
    return next((line for line in lines if others.search(line) and not is_wider.search(others.sub("", line))), None)


def reference_dates(lines: Iterable[str]) -> Iterator[tuple[str, list[dt.date]]]:
    """Each line that dates the data, with the days that it can mean."""
    for line in lines:
        days = [dt.date(int(year), 12, 31) for year in re.findall(r"(?i)\b(?:ultimo|year.end) (20[0-9]{2})", line)]
        days += [dt.date(int(year), 1, 1) for year in re.findall(r"(?i)\bprimo (20[0-9]{2})", line)]
        start = 0
        for match in DATE.finditer(line):
            if not _ABOUT_THE_FILE.search(line[max(start, match.start() - 25) : match.start()]):
                for order in ("dmy", "mdy"):
                    with suppress(InputError):
                        days.append(parse_date(match[0], ReadOptions(date_order=order)))
            start = match.end()
        if days:
            yield line, days


def _clauses_on_amounts(line: str) -> list[str]:
    """A colon joins, as in `Valuta: USD`."""
    clauses = (each.strip() for each in _CLAUSES.split(line.replace(":", " ")))
    return [each for each in clauses if _ABOUT_AMOUNTS.search(each) and not _is_about_pay(each)]


def _names_amounts(text: str) -> bool:
    words = read_words(re.sub(r"(?i)pensioen(?=gevend|grondslag|premie|salaris|fonds|loon)", "", text))
    return words.has("pension", "amount")


def _is_about_pay(text: str) -> bool:
    return read_words(text).has("pay", "aside", "cost", "base") and not _names_amounts(text)

"""Which columns of a converted fund hold the id, the provision and the capital."""

import re
from collections.abc import Sequence

from xlpension.inputs.mapping.roles import Meaning
from xlpension.inputs.member_ids import ID
from xlpension.inputs.suggest.draft import OTHER_ID
from xlpension.inputs.suggest.header_meanings import header_meaning, id_rank
from xlpension.running import limits
from xlpension.tables.dates import MONTHS
from xlpension.tables.headers import Column, HeaderMatcher, fold, split_unit

PROVISION, CAPITAL, PERSONAL_CAPITAL, DC_CAPITAL = "provision", "capital", "personal_capital", "dc_capital"
_LARGEST = 1e13
_HEADERS = {
    PROVISION: """voorziening, technische voorziening, tv, vpv, voorziening pensioenverplichtingen, pensioenvoorziening,
        pensioenverplichting, verplichting, contante waarde, cw, cwvoor, waarde aanspraken, provisions,
        technical provision, liability, present value, voorzieningen, technische voorzieningen, technical provisions,
        verplichtingen, pensioenverplichtingen, liabilities, waarde opgebouwde aanspraken, waarde voor invaren""",
    CAPITAL: """vermogen, kapitaal, invaarvermogen, invaarkapitaal, ingevaren vermogen, ingevaren kapitaal,
        toegedeeld vermogen, toebedeeld vermogen, toegekend vermogen, startkapitaal, startvermogen, beginkapitaal,
        beginvermogen, pensioenvermogen, pensioenkapitaal, allocated capital, converted capital, starting capital,
        invaarbedrag, invaarwaarde, transitievermogen, ingevaren pensioenvermogen, waarde na invaren""",
    PERSONAL_CAPITAL: """persoonlijk pensioenvermogen, persoonlijk vermogen, persoonlijk kapitaal,
        persoonlijk pensioenkapitaal, ppv, personal pension capital""",
    DC_CAPITAL: "dc-kapitaal, dc",
}
AMOUNT_NAMES = tuple(_HEADERS)
# Words that say when or by whom an amount was found, and not what it is.
_ASIDE = re.compile(
    r"tota(a?l|le)|bedrag|amount|uitvoerder|administrat(ie|or)|berekende?|calculated|per|op|at|on|bij|in|ultimo|primo"
    r"|invaren|invaardatum|transitie(datum)?|conversie|conversion|transition|\d\d?|(19|20)\d\d|" + "|".join(MONTHS)
)
# In lower case and before a date, `op` is a preposition.
_OLD_AGE = re.compile(r"(?<![A-Za-z])(OP|Op|op(?!\W\d+\W\w+\W\d{4}))(?![A-Za-z])")
_BEFORE, _AFTER = {"voor", "before", "oud", "oude", "old", "ftk"}, {"na", "after", "nieuw", "nieuwe", "new", "wtp"}
_COLUMNS = (
    ID,
    *(
        Column(name, tuple(word.strip() for word in words.split(",")), False, -_LARGEST, _LARGEST)
        for name, words in _HEADERS.items()
    ),
    Column("age", ("leeftijd", "lft"), False, 0, limits.OLDEST_AGE),
    Column("status", ("deelnemerstatus", "deelnemersstatus"), False),
    Column("count", ("aantal", "aantal deelnemers"), False, 0, 1e9),
    Column("kind", ("pensioensoort", "soort", "soort pensioen", "pension kind", "pension type"), False),
)


class _ByWords(HeaderMatcher):
    """Takes the id as a member file does, and failing a plain header one such as `Voorziening per 31-12-2026`."""

    def match(self, row: Sequence[str]) -> dict[str, list[int]]:
        found = super().match(row)
        taken = {at for positions in found.values() for at in positions}
        others = {at: header for at, header in enumerate(row) if at not in taken and 0 < len(header) <= 100}
        named: dict[str, list[int]] = {}
        for at, header in others.items():
            words = re.findall(r"[^\W_]+", split_unit(header)[0].casefold())
            # Beside a count, a total is that of all the persons on a row.
            is_of_several = "count" in found and any(word.startswith("tota") for word in words)
            if not is_of_several and not _OLD_AGE.search(header):
                for name in self._amounts_named(words):
                    named.setdefault(name, []).append(at)
        ids = [*found.get(ID.name, ()), *(at for at, header in others.items() if _is_id(header))]
        if ids := ids or [at for at, header in others.items() if OTHER_ID.fullmatch(fold(header))][:1]:
            best = min(id_rank(row[at]) for at in ids)
            found[ID.name] = [at for at in ids if id_rank(row[at]) == best]
        return named | found

    def _amounts_named(self, words: list[str]) -> list[str]:
        """A provision is of before the conversion, and a capital of after it."""
        rest = [word for word in words if not _ASIDE.fullmatch(word)]
        before = super().match([" ".join(word for word in rest if word not in _BEFORE)])
        after = super().match([" ".join(word for word in rest if word not in _AFTER)])
        return [name for name in AMOUNT_NAMES if name in (before if name in (PROVISION, DC_CAPITAL) else after)]


def _is_id(header: str) -> bool:
    return not header[-1].isdigit() and header_meaning(header) == Meaning(ID.name)


HEADERS = _ByWords(_COLUMNS)

"""Which columns of a file hold experience factors, and for whom: by the words of their headers, in any order."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from xlpension.inputs.ages import AGE
from xlpension.inputs.sexes import MEN, SEX_HEADERS, SEXES, WOMEN, named_sex
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.headers import HeaderMatcher, split_unit
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import Column, Table, find_table, read_grids, table_among

MEMBERS, PARTNERS = "member", "partner"
ROLES = {
    MEMBERS: ("members", "deelnemer", "deelnemers", "hoofdverzekerde", "hoofdverzekerden", "verzekerde", "hv", "hvz"),
    PARTNERS: (
        "partners", "medeverzekerde", "medeverzekerden", "mv", "mvz", "nabestaande", "nabestaanden", "spouse",
        "spouses", "survivor", "survivors",
    ),
}  # fmt: skip
_KEYS = (
    replace(AGE, aliases=(*AGE.aliases, "leeftijdsklasse", "leeftijdsgroep", "age band", "age group")),
    Column("sex", SEX_HEADERS, required=False),
    Column("role", ("rol", "soort", "type", "verzekerde", "soort verzekerde", "groep", "group"), required=False),
)
_FACTOR = re.compile(
    r"(ervarings?)?(sterfte)?(correctie)?(factor(s|en)?)?|experience|mortality|multipliers?|adjustment|es|p2|unisex"
)
_ADJECTIVES = {
    "male": MEN,
    "mannelijk": MEN,
    "mannelijke": MEN,
    "female": WOMEN,
    "vrouwelijk": WOMEN,
    "vrouwelijke": WOMEN,
}
_BEREAVED = {"weduwnaar": MEN, "weduwnaars": MEN, "widower": MEN, "weduwe": WOMEN, "weduwen": WOMEN, "widow": WOMEN}
_SEX_OF = {word: sex for sex in (MEN, WOMEN) for word in (sex, *SEXES[sex])} | _ADJECTIVES | _BEREAVED
_ROLE_OF = {word: role for role in ROLES for word in (role, *ROLES[role])} | dict.fromkeys(_BEREAVED, PARTNERS)
_OF = {"van", "of"}


@dataclass(frozen=True)
class FactorColumn:
    name: str
    role: str
    sex: str | None
    is_doubtful: bool = False
    """`partner man` may be a male partner, as it is read, or the partner of a man."""


class _AgeAndFactor(HeaderMatcher):
    """Takes a row for the header only if it also has a column of factors."""

    def match(self, row: Sequence[str]) -> dict[str, list[int]]:
        found = {name: at for name, at in super().match(row).items() if name != "factor"}
        keys = {at for positions in found.values() for at in positions}
        factors = [at for at, text in enumerate(row) if at not in keys and _factor_column("", text)]
        return found | ({"factor": factors[:1]} if factors else {})


def factor_tables(path: Path, options: ReadOptions) -> list[tuple[Table, list[FactorColumn]]]:
    """One table, or a sheet for men and one for women."""
    matcher = _AgeAndFactor([*_KEYS, Column("factor", ("male", "female"))])
    grids = read_grids(path, options, header_score=matcher.score)
    tables = [table for grid in grids if not grid.hidden and (table := find_table(grid, matcher))] if grids[1:] else []
    sexes = [named_sex(table.sheet or "") for table in tables]
    if sexes in ([MEN, WOMEN], [WOMEN, MEN]):
        found = [_with_columns(table) for table in tables]
        if not any(tells_sexes_apart(*each) for each in found):
            return [
                (table, [replace(each, sex=sex, is_doubtful=each.role == PARTNERS) for each in columns])
                for (table, columns), sex in zip(found, sexes, strict=True)
            ]
    return [_with_columns(table_among(grids, matcher, path))]


def tells_sexes_apart(table: Table, columns: Sequence[FactorColumn]) -> bool:
    return "sex" in table or any(column.sex for column in columns)


def _with_columns(table: Table) -> tuple[Table, list[FactorColumn]]:
    positions = {name: at for name, at in table.positions.items() if name != "factor"}
    if "role" in table and table.cells("role").text(0).lower() not in _ROLE_OF:
        del positions["role"]
    columns, group = [], ""
    for at, header in enumerate(table.headers):
        # A word above the header, such as Partner, reaches to the next one, as merged cells do.
        group = (table.above[at] if table.above and at > positions["age"] else "") or group
        if at in positions.values() or not _factor_column("", header):
            continue
        name = f"factor {at}"
        if column := _factor_column(name, f"{group} {header}") or _factor_column(name, header):
            positions[name] = at
            columns.append(column)
    _refuse_rivals(replace(table, positions=positions), columns)
    declared = {**table.declared, **{column.name: Column(column.name, low=0, high=500) for column in columns}}
    return replace(table, positions=positions, declared=declared), columns


def _factor_column(name: str, header: str) -> FactorColumn | None:
    """None if the header has a word that says neither factor, nor sex, nor role."""
    bare, bracketed = split_unit(re.sub("(?<=[a-z])(?=[A-Z])", " ", header))
    words = re.findall(r"[^\W_]+", bare.lower())
    if not words or not all(w in _SEX_OF or w in _ROLE_OF or w in _OF or _FACTOR.fullmatch(w) for w in words):
        return None
    words += re.findall(r"[^\W_]+", bracketed.lower())
    sexes, roles = ({meaning[word] for word in words if word in meaning} for meaning in (_SEX_OF, _ROLE_OF))
    if len(roles) > 1 or set(words) <= _OF:
        return None
    sex, role = sexes.pop() if len(sexes) == 1 else None, roles.pop() if roles else MEMBERS
    if role == MEMBERS or sex is None:
        return FactorColumn(name, role, sex)
    if _OF & set(words):
        return FactorColumn(name, role, WOMEN if sex == MEN else MEN)
    says_own_sex = words[0] in _ADJECTIVES or bool(_BEREAVED.keys() & words)
    return FactorColumn(name, role, sex, is_doubtful=not says_own_sex)


def _refuse_rivals(table: Table, columns: Sequence[FactorColumn]) -> None:
    for index, column in enumerate(columns):
        for other in columns[:index]:
            if column.role == other.role and (column.sex == other.sex or None in (column.sex, other.sex)):
                raise InputError(
                    _(
                        "{place}: columns {first!r} and {other!r} give factors for the same people; keep a column "
                        "factor, or columns male and female",
                        place=table.place,
                        first=table.header(other.name),
                        other=table.header(column.name),
                    )
                )

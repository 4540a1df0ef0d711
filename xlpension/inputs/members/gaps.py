"""What a mapping leaves open about a table. It is closed, so next quarter's extra column cannot slip by."""

from xlpension.inputs.mapping.roles import (
    AMOUNT_ROLES,
    BIRTH_ROLES,
    IGNORE,
    OPEN,
    START_ROLES,
)
from xlpension.inputs.mapping.source import has_table
from xlpension.inputs.members.layout import Layout, filled, listed, unlisted_codes
from xlpension.messages.language import _, join
from xlpension.model.standard_rule.members import RETIRED
from xlpension.tables.numbers import quote

_LISTED = 30


def gaps(layout: Layout, needs_amounts: bool) -> list[str]:
    lines: list[str] = [
        _("sheet {sheet!r} is not listed under sheets or ignore_sheets", sheet=grid.sheet)
        for grid in layout.found.others
        if has_table(grid)
    ]
    lines += [_("column {header!r} has no role yet", header=each.label) for each in layout.having(OPEN)]
    lines += [
        _("column {header!r} is left out as empty, but it is filled now", header=each.label)
        for each in layout.having(IGNORE)
        if each.meaning.empty and filled(each.cells).any()
    ]
    lines += [
        _("column {header!r} may be for each member or for the whole row; choose its per", header=each.label)
        for each in layout.columns
        if each.meaning.per == OPEN
    ]
    if layout.mapping.unit == OPEN:
        lines.append(_("the unit of the amounts is still to be chosen"))
    return [*missing_roles(layout, needs_amounts), *lines, *open_codes(layout), *contradictions(layout)]


def open_codes(layout: Layout, *passed_over: str) -> list[str]:
    return [
        _(
            "{codes} in column {header!r} must still get a meaning ([{section}])",
            codes=listed(codes),
            header=column.label,
            section=section,
        )
        for section, column, codes in unlisted_codes(layout)
        if section not in passed_over
    ]


def missing_roles(layout: Layout, needs_amounts: bool) -> list[str]:
    names = [] if layout.the("id") else [_("id (or deelnemersnummer)")]
    if needs_amounts and not layout.having(*BIRTH_ROLES):
        names.append(_("age (or leeftijd) or birth_date (or geboortedatum)"))
    if needs_amounts and not layout.having(*(set(AMOUNT_ROLES) - {"shift", "guarantee", "compensation"})):
        names.append(_("pension (or ouderdomspensioen)"))
    meanings = [*(each.meaning for each in layout.columns), *layout.kinds.values()]
    waits = any(each.role in ("pension", "temporary_pension") and each.pension_age is None for each in meanings)
    has_start = layout.having(*START_ROLES) or any(each.meaning.pension_age for each in layout.having("amount"))
    if needs_amounts and waits and not has_start and not (layout.statuses() >= RETIRED).all():
        names.append(_("pension_age (or pensioenleeftijd, pensioendatum)"))
    if not names:
        return []
    headers = ", ".join(quote(column.label) for column in layout.columns[:_LISTED])
    return [_("no column {names}; the file has {headers}", names=join(_(" and "), names), headers=headers)]


def contradictions(layout: Layout) -> list[str]:
    """Roles that make no sense without another, or beside another. Passing over any of them would lose amounts."""
    lines: list[str] = []
    for role, needed in (("amount", "kind"), ("kind", "amount"), ("birth_month", "birth_year")):
        if (column := layout.the(role)) and not layout.the(needed):
            lines.append(_needs(column.label, needed))
    bounds: dict[object, str] = {}
    for column in (each for each in layout.columns if each.role not in (IGNORE, OPEN)):
        key = "birth_date" if column.role == "birth_year" else column.role, column.meaning.of
        if column.role not in AMOUNT_ROLES and (first := bounds.setdefault(key, column.label)) != column.label:
            headers = f"{first!r}, {column.label!r}"
            lines.append(_("the columns {headers} each have the role {role}; keep one", headers=headers, role=key[0]))
    return lines


def _needs(header: str, role: str) -> str:
    return _("column {header!r} also needs a column with the role {role}", header=header, role=role)

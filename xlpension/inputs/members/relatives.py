"""Rows on which the member and the partner do not stand in their usual columns."""

import numpy as np
import pyarrow.compute as pc

from xlpension.inputs.mapping.found import repeated, replaced
from xlpension.inputs.mapping.roles import ORPHAN_PENSIONS, OWN_ROLES, PARTNER_PENSIONS, Meaning
from xlpension.inputs.members.layout import FileColumn, Layout
from xlpension.messages.language import _
from xlpension.model.arrays import Bools
from xlpension.model.standard_rule.members import PARTNER
from xlpension.tables import arrow

_PERSONAL = ("birth_date", "age", "sex")


def put_relatives_in_place(layout: Layout) -> None:
    _survivors_to_the_front(layout)
    _partners_to_their_members(layout)


def _survivors_to_the_front(layout: Layout) -> None:
    """On the row of a member who has died, the pension runs on the life of the partner."""
    if (status := layout.the("status")) is None or not (rows := layout.says("status", "member_deceased")).any():
        return
    reason = _("a member who has died has no pension of their own; drop the row or clear that amount")
    layout.rejections.append((rows & layout.rows_with(*OWN_ROLES), status, reason))
    reason = _("the pension of an orphan needs a row with the orphan's own birth date")
    layout.rejections.append((rows & layout.rows_with(*ORPHAN_PENSIONS), status, reason))
    for role in _PERSONAL:
        _move(layout, f"partner_{role}", role, rows)


def _partners_to_their_members(layout: Layout) -> None:
    """A row that names another as its member joins that member, unless it is a survivor's."""
    if (link := layout.the("partner_of")) is None or (ids := layout.the("id")) is None:
        return
    own, named = ids.cells.texts(), link.cells.texts()
    rows = ~link.cells.blank() & arrow.to_numpy(pc.not_equal(own, named), np.bool_)
    is_alive = arrow.to_numpy(pc.is_in(named, value_set=arrow.select(own, ~rows)), np.bool_)
    is_paid = (layout.statuses() >= PARTNER) | layout.says("in_payment", "yes")
    is_paid |= layout.rows_with("survivor_pension", "orphan_pension_in_payment")
    for bad, reason in (
        (is_paid & is_alive, _("that member has a row too, so it is not clear that this pension is in payment")),
        (~is_paid & ~is_alive, _("no member has that number, and this row is not marked as a survivor's")),
        (~is_paid & layout.rows_with(*OWN_ROLES), _("the row of a partner cannot have a pension of its own")),
    ):
        layout.rejections.append((rows & bad, link, reason))
    rows &= ~is_paid
    of_others = rows & ~layout.rows_with(*PARTNER_PENSIONS[:2])
    of_ex_partner = of_others & layout.rows_with("special_partner_pension")
    of_child = of_others & layout.rows_with(*ORPHAN_PENSIONS)
    ids.cells = replaced(ids.cells, rows, link.cells)
    for role in _PERSONAL:
        if role != "sex" or link.meaning.with_sex:
            _move(layout, role, f"partner_{role}", rows & ~of_ex_partner & ~of_child)
        if role != "sex":
            _move(layout, role, f"ex_partner_{role}", of_ex_partner)
    for column in layout.having(*_PERSONAL, "status", "marital_status", "pension_base", "arrears"):
        column.cells = replaced(column.cells, rows)


def _move(layout: Layout, source_role: str, target_role: str, rows: Bools) -> None:
    source, target = layout.the(source_role), layout.the(target_role)
    if source and not target and rows.any():
        meaning = Meaning(target_role, unit=source.meaning.unit)
        layout.columns.append(
            target := FileColumn(f"{source.label} ({target_role})", repeated("", len(layout)), meaning)
        )
    if target:
        target.cells = replaced(target.cells, rows, source.cells if source else None)
    if source:
        source.cells = replaced(source.cells, rows)

"""The transitieoverzicht of one member, or of all."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from xlpension.calculations.transition import planned_study
from xlpension.inputs.requests.transition import TransitionInputs
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import rows_of
from xlpension.model.transition._member_overview import member_overview
from xlpension.model.transition._typed_member import TypedMember
from xlpension.model.transition.notes import member_notes
from xlpension.outputs.converted_fund import index_of
from xlpension.outputs.member_overview import MemberOverview
from xlpension.running.parallel import one_blas_thread
from xlpension.tables import arrow


@one_blas_thread()
def overview_of(given: TransitionInputs, member: str | TypedMember | None) -> MemberOverview:
    """`member` is an id, somebody who is not in the file, or None for everybody in it."""
    file, ids = given.fund.file, given.fund.file.ids
    rows = np.arange(len(ids))
    if isinstance(member, TypedMember):
        if given.fund.cash_flows is not None:
            raise InputError(_("with supplied cash flows a member cannot be valued from their age; give an id"))
        given = replace(given, fund=replace(given.fund, file=replace(file, members=member.added_to(file.members))))
        rows, ids = np.array([len(ids)]), pa.nulls(1, pa.string())
    elif member is not None:
        rows, ids = np.array([index_of(ids, member)]), arrow.from_texts([member])
    study, notes = planned_study(given)
    table = {"status": np.array(study.cohorts.status_names)[study.cohorts.of_member], **member_overview(study)}
    table = rows_of(table, rows)
    if (table["later_measured_in"] > study.plan.years).any():
        beyond = _("amounts beyond the horizon of {years} years are left blank", years=study.plan.years)
        notes = (warning(beyond), *notes)
    return MemberOverview(
        ids,
        table,
        study.date,
        study.by_the_rule.balance.funding,
        study.by_the_rule.terms,
        study.plan,
        study.p_paths.count,
        study.p_paths.is_generated,
        tuple(dict.fromkeys((*notes, *study.p_paths.notes, *member_notes(study)))),
        file.reading,
        is_one=member is not None,
    )

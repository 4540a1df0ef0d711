"""The payout pool's sheets that follow the yellow cells at once: by horizon and by age."""

from collections.abc import Sequence

import numpy as np

from xlpension.functions.topics import collective as functions
from xlpension.law import LAW
from xlpension.messages.language import _, option
from xlpension.model.monte_carlo.presentation import joined
from xlpension.model.parameters import Parameter
from xlpension.running import limits
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.checks import Check
from xlpension.workbook.mortality_sheets import add_mortality
from xlpension.workbook.saved_mortality import mortality_as_typed
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.simulation import pool_inputs
from xlpension.workbook.simulation.draft import Draft, WhatIf
from xlpension.workbook.styles import number, percent
from xlpension.workbook.tables import table_heading, titled_sheet

_HORIZONS, _CHARTED_HORIZONS, _AGES = limits.OLDEST_AGE, 40, 31
_PRINTED_HORIZONS = 60
_DALING = _("Vaste daling X")
_CAPS = (_("Cap (21)"), _("Cap (22)"))
_LIVE = _("Follows the yellow cells at once, for today's pensioners on the sheet Members.")
_CAP_LOOKS = ((styles.SKY, False), (styles.ORANGE, True), (styles.RED, True))
_COINCIDING = _(
    "With daling '{flat}' and ω up to {decline_share}, X coincides with cap (22).", flat=option("flat"), **LAW.words
)
_RATE, _CHART_SIZE = Axis(number_format="0.0%"), (520, 254)
_REALISED = WhatIf(
    Parameter(
        "realised_return",
        _("return R"),
        -0.05,
        -1,
        5,
        percent=True,
        help=_("A what-if for the formulas on this sheet; the simulation does not use it."),
    ),
    _("Return R for the column Z"),
    Area(0, 1),
)
_SHOWN_AGES = WhatIf(
    Parameter(
        "shown_ages",
        _("age"),
        67,
        0,
        limits.OLDEST_AGE,
        help=_("An age for which this table shows one member alone, in years."),
    ),
    _("Own Λ"),
    Area(1, -1, _AGES),
)
WHAT_IFS = (_REALISED, _SHOWN_AGES)


def add_closed_forms(draft: Draft) -> Sequence[Check]:
    horizons = titled_sheet(draft.book, _("By horizon"), _("The pool by horizon"), _LIVE)
    by_age = titled_sheet(draft.book, _("By age"), _("Life cycle and caps"), _LIVE)
    pool_inputs.add_members(draft)
    add_mortality(draft.book, mortality_as_typed(draft.given) if draft.given else draft.case.mortality)
    checks, capacity = _fill_horizons(draft, horizons)
    _fill_ages(draft, by_age, capacity)
    return checks


def _mortality(draft: Draft) -> list[Area]:
    return draft.inputs("men", "women", "male_share", "table_year", "year")


def _fill_horizons(draft: Draft, sheet: Sheet) -> tuple[list[Check], Area]:
    sheet.widths({"B": 250, "C": 100, "D": 200, "E": 60, "F": 105, "G:M": 80})
    period, omega, r, premium, sigma = draft.inputs("N", "omega", "r", "premium", "sigma")
    *daling, paid_today = draft.inputs("daling", "vaste_daling", "paid_today")
    ages, capitals, pension_ages = draft.inputs("ages", "capitals", "pension_ages")
    pool = [period, omega, r, premium, ages, capitals, *_mortality(draft), pension_ages, *daling, paid_today]
    headers = (
        "Horizon h",
        _("Capital V (€)"),
        _("Survival p"),
        _DALING,
        *_CAPS,
        _("Adjustment Z"),
        _("Benefit, expected"),
        _("Benefit, sd"),
    )
    table = table_heading(sheet, "E4", headers, range(1, _HORIZONS + 1), lines=2)
    last, capital = table.cell(_HORIZONS - 1, -1), sheet.here(table.column(0))
    draft.call(sheet, table.resized(width=2), functions.capital_by_horizon, [*pool, last], [number(0), percent(1)])

    labels = (
        _("Recovery capacity Λ"),
        _("N-duration"),
        _("Sustainable mix w = Λω"),
        _("First benefit, all together (€)"),
        _REALISED.label,
    )
    sheet.write("B4:C4", _("Today"), styles.HEADER_LEFT | {"valign": "bottom"})
    sheet.write_column("B5", labels, styles.LABEL)
    capacity = draft.call(sheet, "C5", functions.recovery_capacity, [period, capital], number(4))
    duration = draft.call(sheet, "C6", functions.n_duration, [period, capital], number(3))
    sheet.formula("C7", f"C5*{omega}", draft.value(capacity) * draft.value(omega), styles.OUTPUT | percent())
    first = draft.call(sheet, "C8", functions.first_benefit, pool, number(0))
    realised = sheet.here("C9")
    draft.what_if(realised, _REALISED.setting, [_REALISED.setting.default], percent())

    draft.call(sheet, table.column(2), functions.vaste_daling, [period, omega, premium, *daling, last], percent(3))
    caps = table.column(3).resized(width=2)
    draft.call(sheet, caps, functions.caps_by_horizon, [period, omega, premium, capacity, last], percent(3))
    sheet.highlight(caps, f"{table.cell(0, 2).fixed_column}>{caps.cell().relative}+1E-12", styles.DOUBT)
    changes = draft.call(sheet, table.column(5), functions.adjustments, [period, r, realised, capital], percent())
    moments = [period, omega, premium, sigma, *daling, last]
    draft.call(sheet, table.column(6).resized(width=2), functions.moments, moments, percent(1))
    sheet.write(
        "B10", _("Orange: X is above this reading of the legal cap. That is no error in the sums."), styles.NOTE
    )
    sheet.write("B11", _COINCIDING, styles.NOTE)

    charted = table.resized(_CHARTED_HORIZONS)
    h, x = charted.column(-1), Axis("Horizon", maximum=_CHARTED_HORIZONS)
    lines = [Series(headers[i + 1], h, charted.column(i), *_CAP_LOOKS[i - 2]) for i in (2, 3, 4)]
    add_chart(sheet, "B12", _("Vaste daling and both caps"), lines, x, _RATE, size=_CHART_SIZE)
    held_by_horizon, euros = [Series(headers[1], h, charted.column(0))], Axis(number_format="#,##0")
    add_chart(sheet, "B25", headers[1], held_by_horizon, x, euros, size=_CHART_SIZE)
    sheet.raw.set_portrait()
    sheet.print_areas("A1:D38", table.cell(-1, -1).resized(_PRINTED_HORIZONS + 1, table.width + 1))

    held, moved = (np.array([cell or 0.0 for (cell,) in sheet.values(column)]) for column in (capital, changes))
    members = draft.case.members
    checks = [
        Check(
            _("Capital by horizon is the pensioners' capital"),
            (f"SUM({capital})+{paid_today}*{first}", held.sum() + draft.value(paid_today) * draft.value(first)),
            (f"SUMPRODUCT({capitals}*({ages}>={pension_ages}))", members.capitals[members.retired].sum()),
        ),
        Check(
            _("Λ = N-duration / N"),
            (str(capacity), draft.value(capacity)),
            (f"{duration}/{period}", draft.value(duration) / draft.value(period)),
        ),
        Check(
            _("The adjustments Z share out the return R, (7)"),
            (f"(1+{r})*SUMPRODUCT({capital},1+{changes})", (1 + draft.value(r)) * held @ (1 + moved)),
            (f"(1+{realised})*SUM({capital})", (1 + draft.value(realised)) * held.sum()),
        ),
    ]
    for policy, label in (
        ("sustainable", _("sustainable")),
        ("constant", _("constant mix")),
    ):
        gap = draft.figures[f"{policy}_budget_gap"]
        holds = _("The budget holds in every scenario")
        checks.append(Check(joined(holds, label), (str(gap), draft.value(gap)), ("0", 0)))
    return checks, capacity


def _fill_ages(draft: Draft, sheet: Sheet, capacity: Area) -> None:
    sheet.widths({"B": 60, "C:L": 92})
    highest, in_pool, alone = (
        _("Highest under"),
        _("in the pool"),
        _("alone"),
    )
    headers = (
        _("Age"),
        _SHOWN_AGES.label,
        _("Life cycle w"),
        _DALING,
        *_CAPS,
        _("First benefit per € 100,000"),
        *(joined(highest + " " + cap, where) for cap in ("(21)", "(22)") for where in (in_pool, alone)),
    )
    mortality = draft.case.mortality
    first = np.clip(draft.case.settings["age"], mortality.first_age, mortality.last_age - 1)
    shown = np.minimum(first + np.arange(_AGES), mortality.last_age - 1).tolist()
    table = table_heading(sheet, "B19", headers, shown)
    ages = table.column(-1)
    draft.what_if(sheet.here(ages), _SHOWN_AGES.setting, shown, {})
    arguments = [*draft.inputs("N", "omega", "r", "premium"), capacity, ages, *_mortality(draft)]
    arguments += draft.inputs("daling", "vaste_daling", "paid_today")
    draft.call(sheet, table, functions.by_age, arguments, [number(4), percent(1), *[percent(3)] * 3, *[number(0)] * 5])
    sheet.write("B3", _COINCIDING, styles.NOTE)
    x, size = Axis(headers[0], minimum=5 * int(min(sheet.values(ages))[0] // 5)), (485, 285)
    title = _("Equity for a sustainable risk profile")
    add_chart(sheet, "B4", title, [Series(headers[2], ages, table.column(1))], x, Axis(number_format="0%"), size=size)
    lines = [Series(headers[i + 1], ages, table.column(i), *_CAP_LOOKS[i - 2]) for i in (2, 3, 4)]
    title = _("Mean vaste daling and both caps")
    add_chart(sheet, "B4", title, lines, x, _RATE, size=size, indent=495)
    sheet.raw.set_portrait()

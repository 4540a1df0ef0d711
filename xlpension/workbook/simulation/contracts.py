"""The workbook that compares the contracts."""

from collections.abc import Sequence

from xlpension.functions.topics import contracts as functions
from xlpension.messages.language import _, join, option
from xlpension.model.contracts.comparison import ESCALATING
from xlpension.model.contracts.presentation import AGE, HARD_SHARE, PRESENTATION
from xlpension.model.contracts.terms import AMBITION
from xlpension.model.monte_carlo.presentation import joined
from xlpension.model.parameters import Parameter
from xlpension.model.simulations import CONTRACTS
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.checks import Check
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.simulation import life_cycle
from xlpension.workbook.simulation.buttons import LOAD_LIFE_CYCLE
from xlpension.workbook.simulation.draft import Draft, WhatIf
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.styles import number, percent
from xlpension.workbook.tables import table_heading, titled_sheet
from xlpension.workbook.yellow import Yellow

_AGE_ROWS = 21
_SHOCK = WhatIf(
    Parameter(
        "shock",
        _("unexpected change in capital"),
        -0.1,
        -0.9,
        5,
        percent=True,
        help=_("A what-if for the formulas on this sheet; the simulation does not use it."),
    ),
    _("Shock in the last column"),
    Area(0, 1),
)
WHAT_IFS = (_SHOCK,)


def _write_flat_economy(draft: Draft, sheet: Sheet) -> list[Area]:
    """The expected values that the closed forms take, derived from the yellow cells."""
    names = ("r", "premium", "inflation", "wage_growth", "soft_equity", "w", "pension_age", "entry_age")
    r, premium, inflation, growth, soft, w, pension_age, entry_age = draft.inputs(*names)
    given = draft.case.settings
    prices = 1 + given["inflation"]
    wages = (1 + given["wage_growth"]) * prices - 1
    rows = (
        (_("Nominal rate"), f"(1+{r})*(1+{inflation})-1", (1 + given["r"]) * prices - 1),
        (_("Nominal wage growth"), f"(1+{growth})*(1+{inflation})-1", wages),
        (
            _("Intended indexation"),
            f'IF({draft.choice(AMBITION)}="{draft.book.say(option("wages"))}",C6,{inflation})',
            wages if given["ambition"] == "wages" else given["inflation"],
        ),
        (
            _("Expected return on soft capital μ"),
            f"(1+{r}+{soft}*{premium})*(1+{inflation})-1",
            (1 + given["r"] + given["soft_equity"] * given["premium"]) * prices - 1,
        ),
        (
            _("Expected real return ρ"),
            f"{r}+{w}*{premium}",
            given["r"] + given["w"] * given["premium"],
        ),
        (
            _("Years of saving"),
            f"{pension_age}-{entry_age}",
            given["pension_age"] - given["entry_age"],
        ),
    )
    cells = [sheet.here(Area.at("C5").shifted(row)) for row in range(len(rows))]
    for cell, (label, formula, value) in zip(cells, rows, strict=True):
        sheet.write(cell.shifted(columns=-1), label, styles.LABEL)
        sheet.formula(cell, formula, value, styles.OUTPUT | (number(0) if cell is cells[-1] else percent()))
    return cells


def _add_closed_forms(draft: Draft) -> Sequence[Check]:
    sheet = titled_sheet(
        draft.book,
        _("Closed forms"),
        _("Purchase, annuity and price of the guarantee"),
        _("Follows the yellow cells at once, for a flat curve, certain wages and inflation, and the constant mix w."),
    )
    sheet.widths({"B": 280, "C": 80, "D": 16, "E": 60, "F:I": 120, "J": 16})
    sheet.write("B4:C4", _("Expectations"), styles.HEADER_LEFT | {"valign": "bottom"})
    rate, wages, ambition, mu, rho, years = _write_flat_economy(draft, sheet)
    entry_age, *life = draft.inputs("entry_age", "pension_age", "last_age")
    guarantee, w, sigma, period = draft.inputs("guarantee", "w", "sigma", "N")
    labels = (
        _("Guarantee G for a first premium of 1"),
        _("Price g, as a part of each premium"),
        _SHOCK.label,
    )
    sheet.write_column("B12", labels, styles.LABEL)
    draft.call(sheet, "C12", functions.guaranteed_amount, [guarantee, years, wages], number(2))
    draft.call(sheet, "C13", functions.guarantee_price, [guarantee, w, sigma, rate, years, wages], percent(3))
    shock = sheet.here("C14")
    draft.what_if(shock, _SHOCK.setting, [_SHOCK.setting.default], percent(0))

    headers = (
        AGE,
        joined("EG", HARD_SHARE),
        _("EG, guarantee for a premium of 1"),
        _("Flexible, annuity factor F"),
        _("Flexible, yearly change after the shock"),
    )
    table = table_heading(sheet, "E4", headers, range(_AGE_ROWS))
    ages, (first, last) = table.column(-1), map(draft.value, (entry_age, life[1]))
    sheet.formulas(
        ages,
        lambda row, _: f"{entry_age}+INT(({life[1]}-{entry_age})*{row}/{_AGE_ROWS - 1})",
        [[first + (last - first) * row // (_AGE_ROWS - 1)] for row in range(_AGE_ROWS)],
        styles.INDEX,
    )
    purchase = [ages, *life, rate, ambition, mu]
    draft.call(sheet, table.resized(width=2), functions.purchase, purchase, [percent(1), number(4)])
    factors = draft.call(sheet, table.column(2), functions.annuity_factor, [ages, *life, rho], number(3))
    draft.call(sheet, table.column(3), functions.spread, [ages, *life, rho, period, shock], percent())
    x = Axis(AGE)
    add_chart(sheet, "K4", headers[1], [Series(headers[1], ages, table.column(0))], x, Axis(number_format="0%"))
    add_chart(sheet, "K17", headers[4], [Series(headers[4], ages, table.column(3))], x, Axis(number_format="0%"))

    life_cycle.add_life_cycle(draft)

    payments = draft.value(life[1]) - draft.value(life[0]) + 1
    annuity = sum((1 + draft.value(rho)) ** -(draft.value(years) + year) for year in range(int(payments)))
    cuts = [draft.figures[f"{name}_any_cut_chance"] for name in ESCALATING]
    return [
        Check(
            _("F at entry is a deferred annuity"),
            (str(factors.cell()), draft.value(factors.cell())),
            (f"PV({rho},{life[1]}-{life[0]}+1,-1,0,1)/(1+{rho})^{years}", annuity),
        ),
        Check(
            _("An escalating guarantee never falls"),
            ("+".join(map(str, cuts)), sum(map(draft.value, cuts))),
            ("0", 0),
        ),
    ]


_METHOD = _(
    "One member pays the same premiums into each contract, on the same scenarios (Van Bilsen, Laeven and "
    "Nijman 2013). The escalating guarantee (EG) is hard in nominal terms and is raised out of soft "
    "capital. The flexible contract takes shocks at once or over N years. The return guarantee costs a "
    "part g of each premium. Nobody dies before the last age."
)
_INVESTMENTS = _(
    "The flexible contracts and the return guarantee hold w, or the life cycle, in equity. The rest earns "
    "the return on hard capital: a nominal annuity from the pension age. With the sustainable mix, the "
    "contract that spreads its shocks holds less equity as fewer payments are left. The price g comes "
    "from risk-neutral paths, so it includes interest and wage risk; the closed form leaves those out."
)
_SOFT_CAPITAL = _(
    "Under smoothing the soft capital can turn negative when rates depart from forward rates. The "
    "contract does not say who pays for that; the chance and the remainder are among the figures."
)
LAYOUT = Layout(
    CONTRACTS,
    _("Contracts"),
    PRESENTATION,
    add_closed_forms=_add_closed_forms,
    buttons=(LOAD_LIFE_CYCLE,),
    own_tables=[Yellow.block(column, life_cycle.ROWS) for column in life_cycle.COLUMNS],
    units={"contribution": _("of the wage")},
    # Two paragraphs, as in format 1: the stamps below them have defined names, which keep their addresses.
    about=((_("Method"), join(" ", (_METHOD, _INVESTMENTS))), (_("Soft capital"), _SOFT_CAPITAL)),
)

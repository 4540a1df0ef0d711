"""The workbook of immediate and delayed adjustment."""

from collections.abc import Sequence

from xlpension.errors import InputError
from xlpension.functions.topics import delayed as functions
from xlpension.model.delayed import mechanism
from xlpension.model.simulations import DELAYED
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.checks import Check
from xlpension.workbook.language import Text
from xlpension.workbook.simulation.layout import YEAR, Figure, Layout, Line, Plot, fan, fan_columns, joined, two_fans
from xlpension.workbook.simulation.page import Page
from xlpension.workbook.styles import number, percent
from xlpension.workbook.tables import table_heading, titled_sheet, yellow_block

PATH_YEARS = 60
_RULES = {mechanism.IMMEDIATE: Text("Onmiddellijk", "Immediate"), mechanism.DELAYED: Text("Vertraagd", "Delayed")}
_BENEFIT, _FUNDING = Text("Uitkering", "Benefit"), Text("Dekkingsgraad", "Funding ratio")
_ASSETS, _LIABILITIES = Text("Vermogen A", "Assets A"), Text("Toezeggingen L", "Liabilities L")
_SURPLUS = Text("Surplus S", "Surplus S")
_MEAN, _EXACT = Text("gemiddelde", "mean"), Text("exact", "exact")
_AMOUNT = Axis(number_format="#,##0")


def _add_closed_forms(page: Page) -> Sequence[Check]:
    if len(page.case.returns) > PATH_YEARS:
        raise InputError(
            f"the returns run to year {len(page.case.returns)}; a workbook holds {PATH_YEARS}, so write .json"
        )
    sheet = titled_sheet(
        page.book,
        Text("Pad", "Path"),
        Text("Eén pad en het evenwicht", "One path and the equilibrium"),
        Text(
            f"Volgt de gele cellen direct, altijd over {PATH_YEARS} jaar. Een jaar zonder eigen rendement krijgt y.",
            f"Follows the yellow cells at once, always for {PATH_YEARS} years. A year without its own return gets y.",
        ),
    )
    sheet.widths({"B": 300, "C": 80, "D": 140, "E": 50, "F:P": 88})
    quantities = (_ASSETS, _LIABILITIES, _SURPLUS, "S/A", _BENEFIT)
    headers = quantities * len(_RULES)
    table = table_heading(
        sheet, "E5", [YEAR, Text("Eigen rendement", "Own return"), *headers], range(PATH_YEARS + 1), lines=2
    )
    own = table.cell(1).resized(PATH_YEARS)
    returns = yellow_block(sheet, own, mechanism.RETURNS, [[each] for each in page.case.returns], percent())
    y, g, alpha, *rest = page.inputs("y", "g", "alpha", "d", "F")
    looks = [number(2)] * 3 + [percent(), number(2)]
    paths = []
    for index, rule in enumerate(_RULES):
        block = table.shifted(columns=1 + 5 * index).resized(width=5)
        sheet.write(block.cell(-2).resized(width=5), rule, styles.SECTION)
        arguments = [y, g, alpha, *rest, block.cell(-2), table.cell(PATH_YEARS, -1), returns]
        paths.append(page.call(sheet, block, functions.path, arguments, looks))
    immediate, delayed = paths

    sheet.write("B5:C5", Text("Evenwicht bij vast y", "Equilibrium for constant y"), styles.HEADER_LEFT)
    labels = (
        "(S/A)* = (y − g)/(y − g + α)",
        _FUNDING,
        Text("Wortel (1 + g − α)/(1 + y)", "Root (1 + g − α)/(1 + y)"),
        Text("Stabiel (1 = ja): de wortel ligt tussen −1 en 1", "Stable (1 = yes): the root is between −1 and 1"),
        Text("Halfwaardetijd in jaren", "Half-life in years"),
    )
    sheet.write_column("B6", labels, styles.LABEL)
    page.call(sheet, "C6:C10", functions.equilibrium, [y, g, alpha], number(4))
    years, x = table.column(-1), Axis(YEAR, maximum=PATH_YEARS)
    balance = [Series(label, years, delayed.column(i)) for i, label in enumerate(quantities[:3])]
    benefits = [Series(label, years, path.column(4)) for label, path in zip(_RULES.values(), paths, strict=True)]
    share = [Series("S/A", years, delayed.column(3))]
    add_chart(sheet, "B12", joined(_RULES["delayed"], Text("balans", "balance")), balance, x, _AMOUNT)
    add_chart(sheet, "B27", _BENEFIT, benefits, x, _AMOUNT)
    add_chart(sheet, "B42", joined(_RULES["delayed"], "S/A"), share, x, Axis(number_format="0%"))
    sheet.raw.freeze_panes(table.top, 0)
    sheet.raw.fit_to_pages(1, 1)

    def last(block: Area, column: int, back: int = 0) -> tuple[str, float]:
        cell = block.cell(PATH_YEARS - back, column)
        return str(cell), page.value(cell)

    (owed, before), (surplus, ahead) = last(delayed, 1, back=1), last(delayed, 2, back=1)
    return [
        Check(Text("Onmiddellijk: L = A", "Immediate: L = A"), last(immediate, 1), last(immediate, 0)),
        Check(
            Text("Vertraagd: L = (1 + g)·L(−1) + α·S(−1)", "Delayed: L = (1 + g)·L(−1) + α·S(−1)"),
            last(delayed, 1),
            (f"(1+{g})*{owed}+{alpha}*{surplus}", (1 + page.value(g)) * before + page.value(alpha) * ahead),
        ),
    ]


LAYOUT = Layout(
    DELAYED,
    Text("Vertraagde aanpassing", "Delayed adjustment"),
    Text("Vertraagde aanpassing (Frijns e.a. 2017)", "Delayed adjustment (Frijns et al. 2017)"),
    variants=_RULES,
    figures=(
        Figure(
            "benefit_mean",
            Text("Uitkering in het laatste jaar (nu 100)", "Benefit in the last year (100 now)"),
            number(1),
        ),
        Figure("exact_benefit_mean", joined(_BENEFIT, _MEAN, _EXACT), number(1)),
        Figure("benefit_sd", joined(_BENEFIT, "sd"), number(1)),
        Figure("exact_benefit_sd", joined(_BENEFIT, "sd", _EXACT), number(1)),
        Figure("benefit_median", joined(_BENEFIT, Text("mediaan", "median")), number(1)),
        Figure("benefit_p05", joined(_BENEFIT, "5%"), number(1)),
        Figure("benefit_change_sd", Text("Jaarlijkse wijziging, sd", "Yearly change, sd")),
        Figure("cut_chance", Text("Kans op een daling in het laatste jaar", "Chance of a fall in the last year")),
        Figure("funding_ratio_p05", joined(_FUNDING, "5%")),
        Figure("funding_ratio_p95", joined(_FUNDING, "95%")),
        Figure("overshot_share", Text("Kans dat L onder nul schiet", "Chance that L overshoots zero")),
    ),
    table="by_year",
    columns=(
        Figure("year", YEAR, number(0)),
        *(
            each
            for rule, label in _RULES.items()
            for each in fan_columns(f"{rule}_benefit", joined(label, _BENEFIT), number(1))
        ),
        *fan_columns("delayed_funding_ratio", joined(_RULES["delayed"], _FUNDING), percent(1)),
        *(
            Figure(f"delayed_{name}_mean", joined(_RULES["delayed"], label, _MEAN), number(1))
            for name, label in (("assets", _ASSETS), ("liabilities", _LIABILITIES), ("surplus", _SURPLUS))
        ),
    ),
    plots=(
        two_fans(_BENEFIT, _RULES, "benefit", _AMOUNT),
        fan(joined(_RULES["delayed"], _FUNDING), "delayed_funding_ratio"),
        Plot(
            joined(_RULES["delayed"], Text("gemiddelde balans", "mean balance")),
            (
                Line("delayed_assets_mean", _ASSETS, styles.NAVY),
                Line("delayed_liabilities_mean", _LIABILITIES, styles.ORANGE),
                Line("delayed_surplus_mean", _SURPLUS, styles.BLUE),
            ),
            _AMOUNT,
        ),
    ),
    add_closed_forms=_add_closed_forms,
    own_tables=(mechanism.RETURNS.name,),
    units={"y": Text("voor het blad Pad", "for the sheet Path"), "w": Text("in de simulatie", "when simulating")},
    about=(
        (
            Text("Methode", "Method"),
            Text(
                "De toezeggingen L volgen het vermogen A onmiddellijk, of groeien met de rekenrente g en nemen "
                "jaarlijks α van het surplus op (Frijns, Van de Klundert en Van Nunen 2017). Uitkeringen en nieuwe "
                "toezeggingen heffen elkaar op. Het blad Pad rekent met y; de simulatie met de beleggingsmix w.",
                "The liabilities L follow the assets A at once, or grow with the discount rate g and take up a part α "
                "of the surplus each year (Frijns, Van de Klundert and Van Nunen 2017). Benefits and new promises "
                "cancel. The sheet Path works with y; the simulation with the mix w.",
            ),
        ),
    ),
)

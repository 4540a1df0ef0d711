"""The workbook of immediate and delayed adjustment."""

from collections.abc import Sequence

from xlpension.functions.topics import delayed as functions
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, capitalised, option
from xlpension.model.delayed import mechanism
from xlpension.model.delayed.presentation import BALANCE, BENEFIT, FUNDING, PRESENTATION, RULE_LABELS
from xlpension.model.monte_carlo.presentation import YEAR, joined
from xlpension.model.simulations import DELAYED
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.checks import Check
from xlpension.workbook.simulation.draft import Draft
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.styles import number, percent
from xlpension.workbook.tables import table_heading, titled_sheet, yellow_block
from xlpension.workbook.yellow import Yellow

PATH_YEARS = 60
_AMOUNT = Axis(number_format="#,##0")


def _add_closed_forms(draft: Draft) -> Sequence[Check]:
    if len(draft.case.returns) > PATH_YEARS:
        raise InputError(
            _(
                "the returns run to year {count}; a workbook holds {path_years}, so write .json",
                count=len(draft.case.returns),
                path_years=PATH_YEARS,
            )
        )
    sheet = titled_sheet(
        draft.book,
        _("Path"),
        _("One path and the equilibrium"),
        _(
            "Follows the yellow cells at once, always for {path_years} years. A year without its own return gets y.",
            path_years=PATH_YEARS,
        ),
    )
    sheet.widths({"B": 300, "C": 80, "D": 130, "E": 40, "F:P": 88})
    quantities = (*BALANCE.values(), "S/A", BENEFIT)
    headers = quantities * len(RULE_LABELS)
    table = table_heading(sheet, "E5", [YEAR, _("Own return"), *headers], range(PATH_YEARS + 1), lines=2)
    own = table.cell(1).resized(PATH_YEARS)
    returns = yellow_block(sheet, own, mechanism.RETURNS, [[each] for each in draft.case.returns], percent())
    y, g, alpha, *rest = draft.inputs("y", "g", "alpha", "d", "F")
    looks = [number(2)] * 3 + [percent(), number(2)]
    paths = []
    for index, rule in enumerate(RULE_LABELS):
        block = table.shifted(columns=1 + 5 * index).resized(width=5)
        sheet.write(block.cell(-2).resized(width=5), capitalised(option(rule)), styles.SECTION)
        arguments = [y, g, alpha, *rest, block.cell(-2), table.cell(PATH_YEARS, -1), returns]
        paths.append(draft.call(sheet, block, functions.path, arguments, looks))
    immediate, delayed = paths

    sheet.write("B5:C5", _("Equilibrium for constant y"), styles.HEADER_LEFT)
    labels = (
        "(S/A)* = (y − g)/(y − g + α)",
        FUNDING,
        _("Root (1 + g − α)/(1 + y)"),
        _("Stable (1 = yes): the root is between −1 and 1"),
        _("Half-life in years"),
    )
    sheet.write_column("B6", labels, styles.LABEL)
    draft.call(sheet, "C6:C10", functions.equilibrium, [y, g, alpha], number(4))
    years, x = table.column(-1), Axis(YEAR, maximum=PATH_YEARS)
    balance = [Series(label, years, delayed.column(i)) for i, label in enumerate(quantities[:3])]
    benefits = [Series(label, years, path.column(4)) for label, path in zip(RULE_LABELS.values(), paths, strict=True)]
    share = [Series("S/A", years, delayed.column(3))]
    add_chart(sheet, "B12", joined(RULE_LABELS["delayed"], _("balance")), balance, x, _AMOUNT)
    add_chart(sheet, "B27", BENEFIT, benefits, x, _AMOUNT)
    add_chart(sheet, "B42", joined(RULE_LABELS["delayed"], "S/A"), share, x, Axis(number_format="0%"))
    sheet.raw.freeze_panes(table.top, 0)
    sheet.raw.set_portrait()
    sheet.print_areas("A1:D56", table.cell(-2, -1).resized(table.height + 2, table.width + 1))

    def last(block: Area, column: int, back: int = 0) -> tuple[str, float]:
        cell = block.cell(PATH_YEARS - back, column)
        return str(cell), draft.value(cell)

    (owed, before), (surplus, ahead) = last(delayed, 1, back=1), last(delayed, 2, back=1)
    return [
        Check(_("Immediate: L = A"), last(immediate, 1), last(immediate, 0)),
        Check(
            _("Delayed: L = (1 + g)·L(−1) + α·S(−1)"),
            last(delayed, 1),
            (f"(1+{g})*{owed}+{alpha}*{surplus}", (1 + draft.value(g)) * before + draft.value(alpha) * ahead),
        ),
    ]


LAYOUT = Layout(
    DELAYED,
    _("Delayed adjustment"),
    PRESENTATION,
    add_closed_forms=_add_closed_forms,
    own_tables=[Yellow.block(mechanism.RETURNS, PATH_YEARS)],
    units={"y": _("for the sheet Path"), "w": _("when simulating")},
    about=(
        (
            _("Method"),
            _(
                "The liabilities L follow the assets A at once, or grow with the discount rate g and take up a part "
                "α of the surplus each year (Frijns, Van de Klundert and Van Nunen 2017). Benefits and new promises "
                "cancel. The sheet Path works with y; the simulation with the mix w."
            ),
        ),
    ),
)

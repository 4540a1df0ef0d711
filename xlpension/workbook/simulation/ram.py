"""The workbook of the RAM fund."""

from collections.abc import Sequence

from xlpension.functions.topics import ram as functions
from xlpension.messages.language import _
from xlpension.model.ram.presentation import PRESENTATION, REPLACEMENT
from xlpension.model.ram.presets import PRESET
from xlpension.model.simulations import RAM
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.checks import Check
from xlpension.workbook.simulation.buttons import LOAD_PRESET
from xlpension.workbook.simulation.draft import Draft
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.simulation.results import TABLE
from xlpension.workbook.styles import number, percent
from xlpension.workbook.tables import table_heading, titled_sheet

_AUTOMATIC = _("0 = stationary")


def _add_closed_forms(draft: Draft) -> Sequence[Check]:
    sheet = titled_sheet(
        draft.book,
        _("Closed forms"),
        _("Stationary state and impulse response"),
        _("Follows the yellow cells at once, for independent returns."),
    )
    sheet.widths({"B": 260, "C": 80, "D": 16, "E:G": 90, "H": 16})
    labels = (
        _("Expected log return i0"),
        _("Target funding ratio θ by (15)"),
        _("Indexation at 100% funding"),
        _("Liabilities, in yearly wages of a cohort"),
        _("Capital at retirement"),
        REPLACEMENT,
    )
    sheet.write("B4:C4", _("Stationary state"), styles.SECTION | {"valign": "bottom"})
    sheet.write_column("B5", labels, styles.LABEL)
    (alpha,), market = (
        draft.inputs("alpha"),
        draft.inputs("w", "r", "premium", "sigma", "crisis_chance", "crisis_return"),
    )
    i0 = draft.call(sheet, "C5", functions.expected_log_return, market, percent(3))
    theta = draft.call(sheet, "C6", functions.theta, [alpha, i0], percent())
    rules = draft.inputs("contribution", "active", "retired", "wage_growth")
    at_par = sheet.here("C7")
    sheet.formula(at_par, f"-{alpha}*LN({theta})", draft.value(i0), styles.OUTPUT | percent(3))
    draft.call(sheet, "C8:C10", functions.stationary_start, [i0, *rules], number(3))

    book_value, market_value = _("Book value"), _("Market value")
    period = _("Period")
    response = table_heading(sheet, "E4", [period, book_value, market_value], range(21), lines=1)
    draft.call(sheet, response, functions.impulse_response, [alpha, i0], number(4))
    series = [
        Series(book_value, response.column(-1), response.column(0)),
        Series(market_value, response.column(-1), response.column(1), dashed=True),
    ]
    title = _("Indexation (%) after a 1% shock, 3 generations")
    add_chart(sheet, Area.at("I4"), title, series, Axis(period, maximum=20), Axis(number_format="0.00"))

    funding, first = draft.figures["initial_funding_ratio"], draft.book.names[TABLE].cell(0, 1)
    return [
        Check(
            _("At 100% funding the indexation is i0, (19)"),
            (str(at_par), draft.value(at_par)),
            (str(i0), draft.value(i0)),
        ),
        Check(
            _("The run starts from the stated funding ratio"),
            (str(first), draft.value(first)),
            (str(funding), draft.value(funding)),
        ),
    ]


LAYOUT = Layout(
    RAM,
    _("RAM fund"),
    PRESENTATION,
    add_closed_forms=_add_closed_forms,
    units={"theta": _AUTOMATIC, "F": _AUTOMATIC},
    helpers=(PRESET,),
    buttons=(LOAD_PRESET,),
    about=(
        (
            _("Method"),
            _(
                "A fund with a fixed contribution indexes all cohorts by I = (A/(θL))^α and pays annuities at the "
                "mean indexation (De Jong and Schotman, De RAM in het nieuwe pensioenakkoord). Everything is real; "
                "amounts are in today's yearly wage of one cohort. Lines are means of logarithms, with a band of one "
                "standard deviation to each side. Figures are for the last year."
            ),
        ),
        (
            _("Calibration"),
            _(
                "The paper's VAR is not available. The source 'calibrated' keeps Table 1 and is otherwise fitted to "
                "the paper's results for α = 0.2; it is no estimate from data."
            ),
        ),
    ),
)

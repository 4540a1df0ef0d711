"""The workbook of the RAM fund."""

from collections.abc import Sequence

from xlpension.functions.topics import ram as functions
from xlpension.model.ram.presets import PRESET
from xlpension.model.simulations import RAM
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.checks import Check
from xlpension.workbook.language import Text
from xlpension.workbook.simulation.buttons import LOAD_PRESET
from xlpension.workbook.simulation.layout import YEAR, Figure, Layout, Line, Plot, joined
from xlpension.workbook.simulation.page import Page
from xlpension.workbook.simulation.results import TABLE
from xlpension.workbook.styles import number, percent
from xlpension.workbook.tables import table_heading, titled_sheet

_AUTOMATIC = Text("0 = stationair", "0 = stationary")
_FUNDING = Text("Dekkingsgraad", "Funding ratio")
_REPLACEMENT = Text("Vervangingsratio", "Replacement ratio")
_INDIVIDUAL = Text("Individuele belegger", "Individual investor")
_LOG_SD = Text("sd van de log", "sd of the log")
_SERIES = (
    Figure("funding_ratio", _FUNDING),
    Figure("replacement_ratio", _REPLACEMENT),
    Figure("indexation", Text("Indexatie ln I", "Indexation ln I"), percent()),
    Figure("assets", Text("Vermogen", "Assets"), number(1)),
    Figure("payments", Text("Uitkeringen", "Payments"), number(2)),
    Figure("inequality", Text("Ongelijkheid", "Inequality"), number(3)),
    Figure("individual_replacement_ratio", _INDIVIDUAL),
)
_SIDES = {"_low": "−1 sd", "_high": "+1 sd"}
_NO_STRESS = Text("Zonder stress", "Without stress")


def _band(series: Figure, number_format: str, *extra: Line) -> Plot:
    sides = (Line(series.name + suffix, label, styles.BLUE, dashed=True) for suffix, label in _SIDES.items())
    lines = [*extra, Line(series.name, Text("Gemiddeld", "Mean"), styles.NAVY), *sides]
    return Plot(series.label, lines, Axis(number_format=number_format))


def _add_closed_forms(page: Page) -> Sequence[Check]:
    sheet = titled_sheet(
        page.book,
        Text("Formules", "Closed forms"),
        Text("Stationaire toestand en impulsrespons", "Stationary state and impulse response"),
        Text(
            "Volgt de gele cellen direct, bij onafhankelijke rendementen.",
            "Follows the yellow cells at once, for independent returns.",
        ),
    )
    sheet.widths({"B": 260, "C": 80, "D": 16, "E:G": 90, "H": 16})
    labels = (
        Text("Verwacht logrendement i0", "Expected log return i0"),
        Text("Doeldekkingsgraad θ volgens (15)", "Target funding ratio θ by (15)"),
        Text("Indexatie bij 100% dekking", "Indexation at 100% funding"),
        Text("Verplichtingen, in jaarlonen van een cohort", "Liabilities, in yearly wages of a cohort"),
        Text("Vermogen bij pensionering", "Capital at retirement"),
        _REPLACEMENT,
    )
    sheet.write("B4:C4", Text("Stationaire toestand", "Stationary state"), styles.SECTION | {"valign": "bottom"})
    sheet.write_column("B5", labels, styles.LABEL)
    (alpha,), market = page.inputs("alpha"), page.inputs("w", "r", "premium", "sigma", "crisis_chance", "crisis_return")
    i0 = page.call(sheet, "C5", functions.expected_log_return, market, percent(3))
    theta = page.call(sheet, "C6", functions.theta, [alpha, i0], percent())
    rules = page.inputs("contribution", "active", "retired", "wage_growth")
    at_par = sheet.here("C7")
    sheet.formula(at_par, f"-{alpha}*LN({theta})", page.value(i0), styles.OUTPUT | percent(3))
    page.call(sheet, "C8:C10", functions.stationary_start, [i0, *rules], number(3))

    book_value, market_value = Text("Boekwaarde", "Book value"), Text("Marktwaarde", "Market value")
    period = Text("Periode", "Period")
    response = table_heading(sheet, "E4", [period, book_value, market_value], range(21), lines=1)
    page.call(sheet, response, functions.impulse_response, [alpha, i0], number(4))
    series = [
        Series(book_value, response.column(-1), response.column(0)),
        Series(market_value, response.column(-1), response.column(1), dashed=True),
    ]
    title = Text(
        "Indexatie (%) na 1% extra rendement, drie generaties", "Indexation (%) after a 1% shock, 3 generations"
    )
    add_chart(sheet, Area.at("I4"), title, series, Axis(period, maximum=20), Axis(number_format="0.00"))

    funding, first = page.figures["initial_funding_ratio"], page.book.names[TABLE].cell(0, 1)
    return [
        Check(
            Text("Bij 100% dekking is de indexatie i0, (19)", "At 100% funding the indexation is i0, (19)"),
            (str(at_par), page.value(at_par)),
            (str(i0), page.value(i0)),
        ),
        Check(
            Text("De simulatie begint bij de opgegeven dekkingsgraad", "The run starts from the stated funding ratio"),
            (str(first), page.value(first)),
            (str(funding), page.value(funding)),
        ),
    ]


LAYOUT = Layout(
    RAM,
    Text("RAM-fonds", "RAM fund"),
    Text("Het RAM-fonds van De Jong en Schotman", "The RAM fund of De Jong and Schotman"),
    figures=(
        Figure("theta", Text("Doeldekkingsgraad θ", "Target funding ratio θ")),
        Figure("initial_indexation", Text("Verwacht logrendement i0", "Expected log return i0"), percent()),
        Figure("initial_funding_ratio", Text("Dekkingsgraad bij aanvang", "Funding ratio at the start")),
        Figure("mean_indexation", Text("Indexatie in het laatste jaar", "Indexation in the last year"), percent()),
        Figure("indexation_sd", Text("Indexatie, sd", "Indexation, sd"), percent()),
        Figure(
            "indexation_autocorrelation", Text("Indexatie, autocorrelatie", "Indexation, autocorrelation"), number(3)
        ),
        Figure("return_sd", Text("Rendement, sd", "Return, sd"), percent()),
        Figure("funding_ratio", joined(_FUNDING, Text("meetkundig gemiddelde", "geometric mean"))),
        Figure("replacement_ratio", joined(_REPLACEMENT, Text("meetkundig gemiddelde", "geometric mean"))),
        Figure("replacement_ratio_log_sd", joined(_REPLACEMENT, _LOG_SD), number(3)),
        Figure("individual_replacement_ratio", joined(_INDIVIDUAL, _REPLACEMENT)),
        Figure("individual_replacement_ratio_log_sd", joined(_INDIVIDUAL, _LOG_SD), number(3)),
        Figure("inequality", Text("Hoogste gedeeld door laagste uitkering", "Highest over lowest benefit"), number(3)),
        Figure(
            "exhausted_scenarios", Text("Scenario's waarin het vermogen opraakt", "Scenarios without assets"), number(0)
        ),
        Figure("years_of_cuts", Text("Jaren van korten na de crisis", "Years of cuts after the crisis"), number(0)),
        Figure("years_to_recover", Text("Jaren tot herstel na de crisis", "Years to recover from it"), number(0)),
    ),
    table="by_year",
    columns=(
        Figure("year", YEAR, number(0)),
        *(
            Figure(series.name + suffix, joined(series.label, side) if side else series.label, series.style)
            for series in _SERIES
            for suffix, side in {"": "", **_SIDES}.items()
        ),
        Figure("funding_ratio_without_stress", joined(_FUNDING, _NO_STRESS)),
        Figure("solvent_scenarios", Text("Scenario's met vermogen", "Scenarios with assets"), number(0)),
    ),
    plots=(
        _band(_SERIES[0], "0%", Line("funding_ratio_without_stress", _NO_STRESS, styles.ORANGE, dashed=True)),
        _band(_SERIES[1], "0%", Line("individual_replacement_ratio", Text("Individueel", "Individual"), styles.ORANGE)),
        _band(_SERIES[2], "0%"),
        _band(_SERIES[3], "0"),
        _band(_SERIES[4], "0"),
        _band(_SERIES[5], "0.0"),
    ),
    add_closed_forms=_add_closed_forms,
    units={"theta": _AUTOMATIC, "F": _AUTOMATIC},
    helpers=(PRESET,),
    buttons=(LOAD_PRESET,),
    about=(
        (
            Text("Methode", "Method"),
            Text(
                "Een fonds met een vaste premie indexeert alle cohorten met I = (A/(θL))^α en keert uit als annuïteit "
                "tegen de gemiddelde indexatie (De Jong en Schotman, De RAM in het nieuwe pensioenakkoord). Alles is "
                "reëel; bedragen zijn in het huidige jaarloon van één cohort. Lijnen zijn gemiddelden van logaritmen, "
                "met één standaarddeviatie ernaast. Kengetallen gelden voor het laatste jaar.",
                "A fund with a fixed contribution indexes all cohorts by I = (A/(θL))^α and pays annuities at the mean "
                "indexation (De Jong and Schotman, De RAM in het nieuwe pensioenakkoord). Everything is real; amounts "
                "are in today's yearly wage of one cohort. Lines are means of logarithms, with one standard deviation "
                "to each side. Figures are for the last year.",
            ),
        ),
        (
            Text("Kalibratie", "Calibration"),
            Text(
                "De VAR van het paper is niet beschikbaar. De bron 'calibrated' houdt tabel 1 aan en is voor de rest "
                "gekalibreerd op de uitkomsten van het paper voor α = 0,2; het is geen schatting uit data.",
                "The paper's VAR is not available. The source 'calibrated' keeps Table 1 and is otherwise fitted to "
                "the paper's results for α = 0.2; it is no estimate from data.",
            ),
        ),
    ),
)

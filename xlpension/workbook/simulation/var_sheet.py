"""The sheet for the user's own VAR."""

from xlpension.functions.topics.simulation import VAR_PARTS, var_moments
from xlpension.messages.language import _
from xlpension.model.scenarios.built_in import CALIBRATED, built_in_var
from xlpension.model.scenarios.economy import Economy
from xlpension.model.simulations import Case
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.simulation.draft import Draft
from xlpension.workbook.tables import titled_sheet, yellow_block
from xlpension.workbook.yellow import input_name

_VARIABLES = (
    _("Equity"),
    _("Short rate"),
    _("Inflation"),
    _("Wage growth"),
)
_HEADINGS = (
    _("Means m of ln(1 + x), nominal"),
    _("Coefficients Φ: each row from last year"),
    _("Covariance of the shocks ε"),
)


def var_cells(case: Case) -> dict[str, list[list[float]]]:
    var = case.var or built_in_var(Economy().levels, CALIBRATED)
    parts = zip(VAR_PARTS, (var.means[None], var.coefficients, var.covariance), strict=True)
    return {input_name(part.name): values.round(12).tolist() for part, values in parts}


def add_var_sheet(draft: Draft) -> None:
    sheet = titled_sheet(
        draft.book,
        "VAR",
        _("Your own VAR(1): x(t) = m + Φ·(x(t−1) − m) + ε(t)"),
        _("Counts only if the source is 'var'. The example is the calibrated VAR of the RAM fund."),
    )
    sheet.widths({"B:F": 125})
    top, blocks = Area.at("B4"), []
    for part, heading, of_case in zip(VAR_PARTS, _HEADINGS, var_cells(draft.case).values(), strict=True):
        values = draft.typed(part.name, of_case)
        sheet.write(top.resized(width=5), heading, styles.SECTION)
        sheet.write_rows(top.shifted(1), [["", *_VARIABLES]], styles.HEADER)
        sheet.write_column(top.shifted(2), _VARIABLES if len(values) > 1 else ["m"], styles.LABEL)
        area = top.shifted(2, 1).resized(len(values), 4)
        blocks.append(yellow_block(sheet, area, part, values, styles.number(8)))
        top = top.shifted(len(values) + 3)
    sheet.write(top.resized(width=3), _("In the long run"), styles.SECTION)
    headers = ["", _("Arithmetic mean"), _("Sd of the log")]
    sheet.write_rows(top.shifted(1), [headers], styles.HEADER)
    sheet.write_column(top.shifted(2), _VARIABLES, styles.LABEL)
    draft.call(sheet, top.shifted(2, 1).resized(4, 2), var_moments, blocks, styles.percent())

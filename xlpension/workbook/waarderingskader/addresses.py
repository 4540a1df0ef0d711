"""Where everything stands on the sheet. These addresses are promised; those of Balter (2019), Table 1, are marked."""

from xlpension.model.waarderingskader import inputs
from xlpension.workbook.area import Area
from xlpension.workbook.form import Form
from xlpension.workbook.yellow import Yellow, input_name

KIND = "waarderingskader"
SHEET = "Waarderingskader"

# Yellow. All but the last two settings, and the counts, are in Table 1.
OTHER_PAYOUT = (
    Yellow.cell(inputs.PAYOUT_RULE), Yellow.cell(inputs.INDEXED_OLDEST), Yellow.block(inputs.EXPOSURE_BY_HORIZON, 21)
)  # fmt: skip
FORM = Form(KIND, [Yellow.cell(each) for each in inputs.SETTINGS], OTHER_PAYOUT)
SETTINGS = {
    each.name: place.on("") for each in inputs.SETTINGS if (place := FORM.places[input_name(each.name)]).sheet == SHEET
}
"""Those on the main sheet."""
COUNTS = Area.at("C17:C79")
ENTITLEMENTS = Area.at("D17:D79")

# Outputs of Table 1.
VD = Area.at("X4:X24")
EXPECTED = Area.at("U52:AO72")
QUANTILE1 = Area.at("U75:AO95")
QUANTILE2 = Area.at("U98:AO118")

X0, LAMBDA, LIABILITIES, ASSETS, CAP, BREACHES, MASTER_CHECK = (Area.at("I3").shifted(row) for row in range(7))
ADJUSTMENT = Area.at("I10")
STATUS = Area.at("B12")

LOADED, LOADED_NAME = Area.at("AQ17:AQ79"), "loaded_entitlements"
"""The entitlements as they were built or loaded, to tell which have been typed over."""

AGES = Area.at("B17:B79")
CAPITAL = Area.at("E17:G79")
BEFORE, AFTER, CHANGE = (CAPITAL.column(index) for index in range(3))
CONSTANT_VD = Area.at("H17:H79")
INCOME_JUMP = Area.at("I17:I79")

HORIZONS = VD.column(-1)
CAP_LINE, BREACH, DECLINE, A0, A0_APPROXIMATE, Y, Q = (VD.column(index) for index in range(1, 8))

FAN_AGES = Area.at("W28:W48")
FAN = Area.at("X28:Z48")

NAMES = {
    "x_0": X0,
    "Lambda_0": LAMBDA,
    "status": STATUS,
    LOADED_NAME: LOADED,
    "output_vd": VD,
    "output_expected": EXPECTED,
    "output_quantile1": QUANTILE1,
    "output_quantile2": QUANTILE2,
}

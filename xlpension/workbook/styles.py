"""The look of every workbook: XlsxWriter format properties, combined with `|`."""

import re
from typing import Any

from xlpension.display.palette import BLUE as BLUE
from xlpension.display.palette import GREEN as GREEN
from xlpension.display.palette import GREY as GREY
from xlpension.display.palette import NAVY as NAVY
from xlpension.display.palette import ORANGE as ORANGE
from xlpension.display.palette import PINK as PINK
from xlpension.display.palette import RED as RED
from xlpension.display.palette import SERIES_COLOURS as SERIES_COLOURS
from xlpension.display.palette import SKY as SKY

Style = dict[str, Any]

PALE_BLUE, RULE, YELLOW = "#DDE6F3", "#D9DEE6", "#FFFF99"
# Lines differ in their dashes too, for greyscale.
DASHES = {GREEN: "long_dash", BLUE: "dash_dot", RED: "square_dot", GREY: "round_dot", PINK: "long_dash_dot"}

FONT: Style = {"font_name": "Calibri", "font_size": 10}
PLAIN: Style = {}
TITLE: Style = {"bold": True, "font_size": 18, "font_color": NAVY, "valign": "vcenter"}
SECTION: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY}
HEADER: Style = {"bold": True, "font_color": NAVY, "bg_color": PALE_BLUE, "align": "right"}
HEADER_LEFT: Style = HEADER | {"align": "left"}
WRAPPED: Style = {"text_wrap": True, "valign": "top"}
NOTE: Style = {"font_color": GREY, "italic": True}
SPARE: Style = {"font_color": GREY}
UNIT: Style = {"font_color": GREY, "indent": 1}
INPUT: Style = {"bg_color": YELLOW, "border": 1, "border_color": "#BFBFBF", "locked": False, "align": "right"}
TEXT_INPUT: Style = INPUT | {"num_format": "@", "align": "left"}
LABEL: Style = {"bottom": 1, "bottom_color": RULE}
OUTPUT: Style = LABEL | {"align": "right"}
HEADLINE: Style = OUTPUT | {"bold": True}
INDEX: Style = OUTPUT | {"font_color": NAVY, "bold": True}
STATUS: Style = {"bold": True, "num_format": '"Status: "@'}

# For conditional formats.
GOOD: Style = {"font_color": GREEN, "bg_color": "#E6F4E6"}
BAD: Style = {"font_color": RED, "bg_color": "#FDE7E7"}
DOUBT: Style = {"bg_color": "#FFE2B3"}


def of_form(form: str) -> Style:
    """From a format such as ",.2f" or "+.1%". A year or an age has no thousands separator."""
    if not (found := re.fullmatch(r"(\+?)(,?)\.(\d+)([f%])", form)):
        return PLAIN
    sign, grouped, decimals, kind = found.groups()
    digits = ("#,##0" if grouped else "0") + _decimals(int(decimals)) + kind.strip("f")
    return {"num_format": f"+{digits};-{digits};{digits}" if sign else digits}


def number(decimals: int = 2) -> Style:
    return {"num_format": "#,##0" + _decimals(decimals)}


def percent(decimals: int = 2) -> Style:
    return {"num_format": "0" + _decimals(decimals) + "%"}


def _decimals(count: int) -> str:
    return "." + "0" * count if count else ""

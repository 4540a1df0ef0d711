"""The calculated blocks: where each stands, which function gives it and how it is shown."""

from dataclasses import dataclass

from xlpension.functions.declaration import Function
from xlpension.functions.topics import waarderingskader as wk
from xlpension.messages.language import _
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.sheet import Sheet, Styles, call_text
from xlpension.workbook.styles import HEADLINE, OUTPUT, number, percent
from xlpension.workbook.waarderingskader import addresses as at

UNDEFINED = _("n/a")
BREACH_FORMAT = _('"too high";;"ok"')
_CELLS = at.SETTINGS | {"counts": at.COUNTS, "entitlements": at.ENTITLEMENTS, "age": at.SETTINGS["fan_age"]}


@dataclass(frozen=True)
class Output:
    area: Area
    function: Function
    style: Styles
    alpha: Area | None = None

    @property
    def arguments(self) -> list[Area | None]:
        cells = {**_CELLS, "alpha": self.alpha}
        return [cells.get(argument.name) for argument in self.function.arguments]

    def values(self, sheet: Sheet) -> list[list[object]]:
        if self.area == at.Y and sheet.value(at.SETTINGS["F"]) == 1 and sheet.value(at.SETTINGS["b"]) != 0:
            return [[sheet.book.say(UNDEFINED)]] * self.area.height
        return sheet.evaluate(self.function, self.arguments)


def outputs(sheet: Sheet) -> list[Output]:
    amount, rate = OUTPUT | number(), OUTPUT | percent(3)
    return [
        Output(at.STATUS, wk.status, styles.STATUS),
        Output(at.X0, wk.cut, HEADLINE | percent(3)),
        Output(at.LAMBDA, wk.recovery_capacity, HEADLINE | number(4)),
        Output(at.CAP, wk.cap, HEADLINE | percent(3)),
        Output(at.CAPITAL, wk.capital, [amount, amount, OUTPUT | percent()]),
        Output(at.CONSTANT_VD, wk.constant_vaste_daling, rate),
        Output(at.INCOME_JUMP, wk.income_jump, OUTPUT | percent()),
        Output(at.VD, wk.vaste_daling, styles.HEADLINE | percent(3)),
        Output(at.BREACH, wk.cap_breach, OUTPUT | {"num_format": sheet.book.say(BREACH_FORMAT)}),
        Output(at.DECLINE, wk.yearly_decline, rate),
        Output(at.A0, wk.projection_rate, rate),
        Output(at.A0_APPROXIMATE, wk.approximate_projection_rate, rate),
        Output(at.Y, wk.exponent, OUTPUT | number(4)),
        Output(at.Q, wk.q, OUTPUT | number()),
        Output(at.FAN, wk.fan, amount),
        Output(at.EXPECTED, wk.expected, amount),
        Output(at.QUANTILE1, wk.quantile, amount, at.SETTINGS["alpha1"]),
        Output(at.QUANTILE2, wk.quantile, amount, at.SETTINGS["alpha2"]),
    ]


def write_function_calls(sheet: Sheet) -> None:
    """One array formula per block, since every call crosses to another process."""
    for output in outputs(sheet):
        formula = call_text(output.function, output.arguments)
        if output.area == at.Y:
            # Valid inputs must not show error values.
            funding, opslag = at.SETTINGS["F"], at.SETTINGS["b"]
            undefined = f"({funding}=1)*ISNUMBER({opslag})*({opslag}<>0)*({at.HORIZONS}>=0)"
            formula = f'IF({undefined},"{sheet.book.say(UNDEFINED)}",{formula})'
        sheet.array_formula(output.area, formula, output.values(sheet), output.style)

"""The sheet with the note's other choices for the payout. It has ordinary formulas, so the twin has it too."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from xlpension.functions.declaration import STATUS_OK
from xlpension.law import LAW
from xlpension.messages.language import _
from xlpension.model.legal_cap import CAP_TOLERANCE
from xlpension.model.waarderingskader import inputs as model
from xlpension.model.waarderingskader._other_payout import NOTHING_LEFT, OtherPayout
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.styles import Style
from xlpension.workbook.tables import WRAPPED_HEADER, titled_sheet
from xlpension.workbook.waarderingskader import addresses as at
from xlpension.workbook.waarderingskader.outputs import BREACH_FORMAT
from xlpension.workbook.yellow import setting_label, yellow_cells

SHEET = _("Other payout")
_RULE, _OLDEST, _STATUS, _CUT = map(Area.at, ("G5", "G6", "B8", "G10"))
_RULE_NUMBER = Area.at("G11")
_HORIZONS, _AGES = Area.at("B16:B36"), Area.at("M16:M36")
_OWN_EXPOSURE = _HORIZONS.column(1)
_TABLES = [Area.at("C41:W61").shifted(24 * index) for index in range(3)]
_NOTE = _("The pensioners' benefits under the other choices of Balter (2019). All else is as on the first sheet.")
_EXPLAINED = (
    _("'by horizon' is §2.2. 'by age' and 'one for all' (see the first sheet) are the constant ones of §2.1."),
    _("The k oldest ages get the opslag by redistribution: all members pay for it through x(0) (§2.2)."),
    _("The other pensioners then repay their opslag in k equal parts, instead of all next year."),
    _("w(h) is the equity exposure of the capital for horizon h (footnote 6). A blank is w of the first sheet."),
)
Column = tuple[str, str, str, Any, Style]
"""A name for other formulas, the header, the formula, its values and their look."""


def add_other_payout(book: Book, main: Sheet, result: OtherPayout) -> None:
    sheet = titled_sheet(book, SHEET, SHEET, _NOTE)
    sheet.widths({"B:W": 67, "P": 80})
    cell: dict[str, Any] = {name: main.here(area) for name, area in at.SETTINGS.items()}
    cell |= {"k": _OLDEST, "rule": _RULE_NUMBER, "x": _CUT, "h": _HORIZONS, "age": _AGES, "own_w": _OWN_EXPOSURE}
    retired = at.COUNTS.height - _AGES.height
    by_age = {"counts": at.COUNTS, "A": at.ENTITLEMENTS, "standard": at.AFTER, "constant": at.CONSTANT_VD}
    cell |= {name: main.here(area.cell(retired).resized(_AGES.height)) for name, area in by_age.items()}
    _write_inputs(sheet, result.inputs.payout)
    blocks: tuple[tuple[Area, str, str, Sequence[Column]], ...] = (
        (_HORIZONS, _("By horizon"), "h", _by_horizon(sheet, result)),
        (_AGES, _("By age"), _("Age"), _by_age(result)),
    )
    for index, *__, columns in blocks:
        skipped = 2 if index == _HORIZONS else 1
        cell |= {column[0]: index.column(position) for position, column in enumerate(columns, skipped)}
    sheet.raw.set_row_pixels(_HORIZONS.top - 1, 55)
    sheet.write_column(_HORIZONS, result.horizons, styles.INDEX)
    sheet.write_column(_AGES, result.by_age()["age"], styles.INDEX)
    sheet.write(_OWN_EXPOSURE.cell(-1), _("Own w(h)"), WRAPPED_HEADER)
    for index, heading, header, columns in blocks:
        sheet.write(index.cell(-2).resized(width=cell[columns[-1][0]].left - index.left + 1), heading, styles.SECTION)
        sheet.write(index.cell(-1), header, WRAPPED_HEADER)
        for name, title, formula, values, style in columns:
            sheet.write(cell[name].cell(-1), title, WRAPPED_HEADER)
            sheet.formulas(cell[name], _filled(formula, cell), np.c_[values].tolist(), styles.OUTPUT | style)
    sheet.highlight(cell["breach"], f"{cell['breach'].cell().relative}=1", styles.BAD)
    _write_status(sheet, main, cell, result)
    _write_tables(sheet, cell, result)
    sheet.raw.print_area(0, 0, *_TABLES[-1].corners[2:])
    sheet.raw.set_h_pagebreaks([_TABLES[0].top - 2, _TABLES[2].top - 2])


def _filled(formula: str, cell: Mapping[str, Area]) -> Callable[[int, int], str]:
    """{name} is a column's cell in this row, {all_name} all of it, and {upto_name} it up to the last payment."""

    def in_row(row: int, _column: int) -> str:
        columns = {name: area for name, area in cell.items() if area.height > 1}
        return formula.format(
            **{**cell, **{name: area.cell(row) for name, area in columns.items()}},
            **{f"all_{name}": area for name, area in columns.items()},
            **{f"upto_{name}": area.resized(area.height - row) for name, area in columns.items()},
        )

    return in_row


def _write_inputs(sheet: Sheet, choice: model.PayoutChoice) -> None:
    sheet.write("B4:G4", _("Inputs (yellow cells)"), styles.SECTION)
    for place, setting in ((_RULE, model.PAYOUT_RULE), (_OLDEST, model.INDEXED_OLDEST)):
        sheet.write(place.shifted(columns=-5).resized(width=5), setting_label(setting), styles.LABEL)
        yellow_cells(sheet, place, setting, [getattr(choice, setting.name)], {"shrink": True})
    given = (*choice.w_by_horizon, *[None] * _HORIZONS.height)[: _HORIZONS.height]
    yellow_cells(sheet, _OWN_EXPOSURE, model.EXPOSURE_BY_HORIZON, given)
    sheet.write_column("I4", _EXPLAINED, styles.NOTE)


def _by_horizon(sheet: Sheet, result: OtherPayout) -> Sequence[Column]:
    table, rate, factor = result.by_horizon(), styles.percent(3), styles.number(4)
    repaid = 'IF(AND({h}>0,{h}<=MAX({k},1)),(EXP({b})-1)/SUMIFS({all_v},{all_h},">0",{all_h},"<="&MAX({k},1)),0)'
    highest = "IF({h}=0,0,IF({rule}=1,({b}-LN({g}-{repaid}))/{h},IF({rule}=2,MAX({upto_constant}),{vaste_daling})))"
    cap = f"MIN({{w_h}},{LAW.decline_share})*{{premium}}"
    breach = f"IF(AND({{h}}>0,{{vd}}>{{cap}}+{CAP_TOLERANCE:.0E}),1,0)"
    return (
        ("w_h", "w(h)", "IF(ISNUMBER({own_w}),{own_w},{w})", table["w"], styles.percent()),
        ("v", "exp(−h·r)", "EXP(-{h}*{r})", result.discount, factor),
        ("g", "1 − q(h)·x(0)", "1-MIN({h},{N})/{N}*{x}", result.adjustment, factor),
        ("repaid", _("Opslag repaid"), repaid, result.repayment, factor),
        ("vd", _("Highest vaste daling"), highest, table["vaste_daling"], rate),
        ("cap", _("Cap"), cap, table["cap"], rate),
        (
            "breach",
            _("Above the cap"),
            breach,
            1 * table["breaches_cap"],
            {"num_format": sheet.book.say(BREACH_FORMAT)},
        ),
        (
            "weight",
            "exp(−h·a0(h))",
            "{v}*EXP(-{h}*{vd})",
            result.discount * np.exp(-result.horizons * table["vaste_daling"]),
            factor,
        ),
    )


def _by_age(result: OtherPayout) -> Sequence[Column]:
    table, last = result.by_age(), result.inputs.fund.last_age
    subsidy = f"IF({last}-{{age}}<{{k}},EXP({{b}})-1-SUMPRODUCT({{upto_repaid}},{{upto_v}}),0)"
    own = "IF(AND({rule}=2,ISNUMBER({constant})),{constant},0)"
    annuity = "IF({rule}=2,SERIESSUM(EXP(-{own}),0,1,{upto_v}),SUM({upto_weight}))"
    amount = styles.number()
    return (
        ("subsidy", _("Opslag not repaid"), subsidy, result.subsidy, styles.number(4)),
        ("capital", _("Capital"), "{A}*(SUMPRODUCT({upto_g},{upto_v})+{subsidy})", table["capital"], amount),
        ("moved", _("Of which by redistribution"), "{capital}-{standard}", table["redistributed"], amount),
        (
            "own",
            _("Vaste daling by age"),
            own,
            result.vaste_daling[1] * (result.choice.payout_rule == model.BY_AGE),
            styles.percent(3),
        ),
        ("first", _("First benefit"), "{capital}/" + annuity, table["first_benefit"], amount),
    )


def _write_status(sheet: Sheet, main: Sheet, cell: Mapping[str, Area], result: OtherPayout) -> None:
    say, rule, oldest, own = sheet.book.say, model.PAYOUT_RULE, model.INDEXED_OLDEST, model.EXPOSURE_BY_HORIZON
    number = "".join(f'IF({_RULE}="{say(rule.shown(each))}",{at},' for at, each in enumerate(rule.options, 1))
    chosen = rule.options.index(result.choice.payout_rule) + 1
    sheet.write(_RULE_NUMBER.shifted(columns=-5).resized(width=5), _("Number of the rule"), styles.LABEL)
    sheet.formula(_RULE_NUMBER, number + "0" + ")" * len(rule.options), chosen)

    def must_be(setting: Any) -> str:
        return _("{setting} must be {allowed}.", setting=setting_label(setting), allowed=setting.range)

    last = _HORIZONS.height - 1
    refusals = (
        (f'{main.here(at.STATUS)}<>"{STATUS_OK}"', _("See the status on the first sheet.")),
        (f"{_RULE_NUMBER}=0", must_be(rule)),
        (f"IF(ISNUMBER({_OLDEST}),({_OLDEST}<>INT({_OLDEST}))+({_OLDEST}<0)+({_OLDEST}>{last}),1)", must_be(oldest)),
        (f"AND({_OLDEST}>0,{_RULE_NUMBER}>1)", model.NEEDS_HORIZON_RULE),
        (f"COUNTA({_OWN_EXPOSURE})>COUNT({_OWN_EXPOSURE})", must_be(own)),
        (f"(MIN({_OWN_EXPOSURE})<{own.low})+(MAX({_OWN_EXPOSURE})>{own.high})", must_be(own)),
    )
    status = "".join(f'IF(IFERROR({test},1),"{say(words)}",' for test, words in refusals)
    sheet.formula(_STATUS, f'{status}"{STATUS_OK}"{")" * len(refusals)}', STATUS_OK, styles.STATUS)
    sheet.flag(_STATUS.resized(width=6))

    cost = "SUMPRODUCT({all_counts},{all_A},{all_subsidy})"
    cut = f"{main.here(at.X0)}+{_filled(cost, cell)(0, 0)}/({main.here(at.LAMBDA)}*{main.here(at.LIABILITIES)})"
    sheet.write(_CUT.shifted(columns=-5).resized(width=5), _("Long-term cut x(0), with redistribution"), styles.LABEL)
    sheet.formula(_CUT, f'IF({_STATUS}="{STATUS_OK}",{cut},NA())', result.cut, styles.HEADLINE | styles.percent(3))
    failed = f'IF({_STATUS}="{STATUS_OK}",IF(ISERROR(SUM({cell["vd"]})),"{say(NOTHING_LEFT)}",""),"")'
    sheet.formula(_STATUS.shifted(1), failed, "", styles.NOTE | {"font_color": styles.RED})


def _write_tables(sheet: Sheet, cell: Mapping[str, Area], result: OtherPayout) -> None:
    given, ages = result.inputs, result.by_age()["age"].tolist()
    shown = (
        ("expected", _("First (h = 0) and expected benefit (§3)"), result.expected_benefits()),
        ("alpha1", _("Quantile {symbol} of the benefit", symbol="α1"), result.quantiles(given.alpha1)),
        ("alpha2", _("Quantile {symbol} of the benefit", symbol="α2"), result.quantiles(given.alpha2)),
    )
    for table, (name, heading, values) in zip(_TABLES, shown, strict=True):

        def formula(row: int, column: int, name: str = name) -> str:
            if row + column >= len(ages):
                return '""'
            h, w, vd = (cell[each].cell(row) for each in ("h", "w_h", "vd"))
            if name == "expected":
                decline = f"IF({_RULE_NUMBER}=2,{cell['own'].cell(column)},{vd})"
                return f"{cell['first'].cell(column)}*EXP({h}*({w}*{cell['premium']}-{decline}))"
            risk = f"SQRT({h})*{w}*{cell['sigma']}"
            return f"{_TABLES[0].cell(row, column).relative}*EXP({risk}*(NORMSINV({cell[name]})-{risk}/2))"

        sheet.write(table.cell(-2, -1).resized(width=table.width + 1), heading, styles.SECTION)
        sheet.write_rows(table.cell(-1, -1), [[_("h \\ age"), *ages]], styles.HEADER)
        sheet.write_column(table.column(-1), result.horizons, styles.INDEX)
        sheet.formulas(table, formula, values.tolist(), styles.OUTPUT | styles.number())
        sheet.book.define(f"output_other_{name.replace('alpha', 'quantile')}", sheet.here(table))
    labels = (setting_label(model.ALPHA1), _("Expected"), setting_label(model.ALPHA2))
    lines = [Series(label, _HORIZONS, _TABLES[index].column(0)) for label, index in zip(labels, (1, 0, 2), strict=True)]
    title = _("Benefit of a member aged {age}", age=ages[0])
    add_chart(
        sheet,
        "S14",
        title,
        lines,
        Axis(_("Years ahead"), minimum=0, maximum=len(ages) - 1, step=5),
        Axis(),
        size=(325, 480),
    )

"""Everything that users may rely on, one line for each."""

import contextlib
import io
import re

import xlpension
from xlpension.buttons.catalogue import macros
from xlpension.cli.commands import COMMANDS
from xlpension.cli.main import main
from xlpension.functions.catalogue import functions
from xlpension.model.simulations import MODELS, Case


def interface():
    lines = [f"python {name}" for name in dir(xlpension) if getattr(xlpension, name) is not None]
    lines += [f"macro {name}" for name in macros()]
    lines += [
        f"{each.name} {at} {argument.name}" for each in functions() for at, argument in enumerate(each.arguments, 1)
    ]
    for command in [*COMMANDS, *(f"simulate {model}" for model in MODELS)]:
        with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.suppress(SystemExit):
            main([*command.split(), "--help"])
        options, _, settings = shown.getvalue().partition("\nsettings:")
        lines += [f"{command} {flag}" for flag in re.findall(r"(?m)^  (?:-\w[^,\n]*, )?(--[\w-]+)", options)]
        lines += [f"{command} --set {name}" for name in re.findall(r"(?m)^  (\w+)", settings)]
    member = {"id": ["a"], "age": [70], "pension": [1], "pension_age": [67], "count": [1], "dc_capital": [1]}
    fund = xlpension.convert(member, xlpension.synthetic_table(), 0, "2027-01-01", xlpension.Terms(F=1, male_share=1))
    lines += [f"convert column {at} {name}" for at, name in enumerate(fund.columns(), 1)]
    plan = xlpension.Plan(scenarios=10, years=15)
    effects = xlpension.transition(member, xlpension.synthetic_table(), 0, "2027-01-01", fund.conversion.terms, plan)
    for part, columns in {"summary": effects.summary, **effects.tables}.items():
        lines += [f"transition {part} {column}" for column in columns]
    for name, model in MODELS.items():
        result = Case(model, {"scenarios": 2, "stress": "yes"}).run()
        for part, columns in {"summary": result.summary, "export": result.by_scenario, **result.tables}.items():
            lines += [f"{name} {part} {column}" for column in columns]
    return lines

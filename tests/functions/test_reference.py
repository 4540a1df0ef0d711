"""Each example of the reference, as a formula in a spreadsheet engine, through xlwings' conversion."""

import re

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from tests.harness.engine import Engine
from xlpension.functions.catalogue import by_topic
from xlpension.functions.examples import EXAMPLES, RANGES
from xlpension.functions.reference import markdown

DECLARED = [function for topic in by_topic().values() for function in topic]


def as_shown(result):
    """Rows of cells. A number with three or more decimals is right to the last of them; any other is exact."""
    rows = [[]]
    for token in re.findall(r'"[^"]*"|-?[\d.]+|;', result):
        if token == ";":
            rows.append([])
        elif token.startswith('"'):
            rows[-1].append(token.strip('"'))
        else:
            decimals = len(token.partition(".")[2])
            rows[-1].append(pytest.approx(float(token), abs=0.51 * 10**-decimals if decimals > 2 else 1e-9))
    return rows


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    book = openpyxl.Workbook()
    for column, (name, values) in zip("YZ", RANGES.items(), strict=True):
        book.defined_names[name] = DefinedName(name, attr_text=f"Sheet!${column}$1:${column}${len(values)}")
        for row, value in enumerate(values, 1):
            book.active[f"{column}{row}"] = value
    book.save(path := tmp_path_factory.mktemp("reference") / "examples.xlsx")
    return path


@pytest.mark.parametrize("name", [function.name for function in DECLARED])
def test_the_example_gives_its_result(workbook, udf_server, name):
    assert name in EXAMPLES, "add an example to xlpension/functions/examples.py"
    engine, wanted = Engine(workbook, udf_server), as_shown(EXAMPLES[name].result)
    # This engine passes 0 for an argument that is left out, where the VBA passes a blank.
    engine.type("A1", "=" + re.sub(r"(?<=, )(?=,)", '""', EXAMPLES[name].formula))
    engine.recalculate()
    height, width = len(wanted), len(wanted[0])
    with_margin = [*([*row, ""] for row in wanted), [""] * (width + 1)]
    assert engine.values(f"A1:{chr(ord('A') + width)}{height + 1}") == with_margin


def test_it_starts_with_the_waarderingskader_and_describes_shared_arguments_once():
    page = markdown()
    first = ["WK_X0", "WK_LAMBDA", "WK_A0", "WK_Y", "WK_EXPECTED", "WK_QUANTILE", "WK_VD"]
    assert re.findall(r"^### (WK_\w+)", page, re.MULTILINE)[:7] == first
    assert page.count("\n=") == len(DECLARED) == len(EXAMPLES)
    for argument in {argument.help: argument for function in DECLARED for argument in function.arguments}.values():
        described = re.findall(rf"`{argument.name}`(?::| \|) {re.escape(argument.help)}(?: \|)?$", page, re.MULTILINE)
        assert len(described) == 1, argument.name

"""Functies.xlsx in IronCalc, against the reference values and the Python functions of the same names."""

import re

import ironcalc
import numpy as np
import pytest
from openpyxl.utils.cell import coordinate_to_tuple

from tests.harness.reference import CASES
from tests.harness.stored import stored_values
from xlpension.addin.package import parts
from xlpension.messages.errors import InputError
from xlpension.workbook.area import Area
from xlpension.workbook.lambdas.formulas import PUBLIC
from xlpension.workbook.lambdas.layout import lambda_book
from xlpension.workbook.lambdas.stored_form import Lambda

FUNCTIONS = {function.name: function for function in PUBLIC}
GOOD = {"N": 10, "premium": 0.04, "w": 0.35, "sigma": 0.2, "r": 0.01, "F": 0.95, "b": 0.02, "alpha": 0.05}
SMALL = GOOD | {"counts": [3, 2, 1, 4], "pension_age": 66, "last_age": 68, "youngest_age": 65}
REFUSED = [["#VALUE!"]]


class Formula(str):
    """An argument that is typed in the call, not in cells."""


class Calculator:
    """The workbook's names, with an empty sheet in place of its own."""

    def __init__(self, path):
        self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.model.add_sheet("Scratch")
        for name in self.model.get_defined_name_list():
            if name["name"].startswith(("input_", "example_")):
                self.model.delete_defined_name(name["name"], None)
        while len(self.model.get_worksheets_properties()) > 1:
            self.model.delete_sheet(0)

    def __call__(self, name, given):
        """Each argument gets cells of its own, to the right of the result. A list is a column."""
        self.model.add_sheet("Next")
        self.model.delete_sheet(0)
        self.model.rename_sheet(0, "Scratch")
        arguments = [self._typed(given, each.name, 200 + 70 * at) for at, each in enumerate(FUNCTIONS[name].arguments)]
        self.model.set_user_input(0, 1, 1, f"={name}({','.join(arguments).rstrip(',')})")
        self.model.evaluate()
        height, width = (
            next(size for size in range(1, 200) if self.model.get_cell_value(0, *place(size + 1)) is None)
            for place in (lambda row: (row, 1), lambda column: (1, column))
        )
        return [[self.model.get_cell_value(0, row + 1, column + 1) for column in range(width)] for row in range(height)]

    def _typed(self, given, name, left):
        if name not in given or isinstance(given[name], Formula):
            return given.get(name, "")
        rows = as_rows(given[name])
        area = Area(0, left, len(rows), len(rows[0]))
        for row, column in area.offsets():
            at, value = (0, row + 1, left + column + 1), rows[row][column]
            if isinstance(value, bool):
                self.model.update_cell_with_bool(*at, value)
            elif value == "#N/A":
                self.model.set_user_input(*at, "=NA()")
            elif isinstance(value, str):
                self.model.update_cell_with_text(*at, value)
            elif value is not None:
                self.model.update_cell_with_number(*at, float(value))
        return area.relative


def as_rows(value):
    return [each if isinstance(each, list) else [each] for each in (value if isinstance(value, list) else [value])]


def in_python(name, given):
    function = FUNCTIONS[name]
    try:
        return function(*(as_rows(given.get(argument.name)) for argument in function.arguments))
    except InputError:
        return REFUSED


def close_to(rows):
    return [[cell if isinstance(cell, str) else pytest.approx(cell, 1e-10, 1e-13) for cell in row] for row in rows]


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    (path := tmp_path_factory.mktemp("lambdas") / "Functies.xlsx").write_bytes(lambda_book().to_bytes())
    return path


@pytest.fixture(scope="module")
def call(workbook):
    return Calculator(workbook)


@pytest.mark.parametrize("case", CASES)
def test_the_reference_values(call, case):
    given, expected = CASES[case]["inputs"], CASES[case]["expected"]
    assert call("WK_X0", given) == close_to([[expected["x_0"]]])
    assert call("WK_LAMBDA", given) == close_to([[expected["Lambda_0"]]])
    assert call("WK_Y", given) == (close_to([[y] for y in (1, *expected["y"].values())]) if expected["y"] else REFUSED)
    daling = [0, *(expected["cells"][f"X{row}"] for row in range(5, 25))]
    assert call("WK_A0", given) == close_to([[given["r"] + each] for each in daling])
    tables = {
        "X4": call("WK_VD", given),
        "U52": call("WK_EXPECTED", given),
        "U75": call("WK_QUANTILE", given | {"alpha": given["alpha1"]}),
        "U98": call("WK_QUANTILE", given | {"alpha": given["alpha2"]}),
    }
    found = {
        Area.at(corner).cell(row, column).relative: value
        for corner, rows in tables.items()
        for row, values in enumerate(rows)
        for column, value in enumerate(values)
        if value != ""
    }
    assert found == pytest.approx({"X4": 0} | expected["cells"], rel=1e-10, abs=1e-13)


def drawn(seed):
    """Any fund, with each optional list given or not. Some of these are infeasible."""
    random = np.random.default_rng(seed)
    youngest, size = int(random.integers(0, 80)), int(random.integers(2, 30))
    last = youngest + size - 1
    given = {
        "N": int(random.choice([1, 2, 10, 25, 100])),
        "premium": random.uniform(-0.1, 0.1),
        "w": random.uniform(0, 2),
        "sigma": random.uniform(0, 0.5),
        "r": random.choice([0, random.uniform(-0.1, 0.25)]),
        "F": random.choice([1, 1 - 1e-9, random.uniform(0.7, 1), random.uniform(1, 3)]),
        "b": random.choice([0, random.uniform(-0.3, 0.3), random.uniform(0, 0.9)]),
        "alpha": random.uniform(0.001, 0.999),
        "counts": (random.uniform(0, 1e5, size) * random.integers(0, 3, size)).tolist(),
        "pension_age": int(random.integers(youngest, last + 1)),
        "last_age": last,
        "youngest_age": youngest,
    }
    lists = {
        "entitlements": [random.uniform(0, 5e4, size).tolist()],
        "horizons": random.integers(0, size, random.integers(1, 6)).tolist(),
        "ages": [[youngest, *random.integers(youngest, last + 1, random.integers(0, 4)).tolist()]],
    }
    return given | {name: values for name, values in lists.items() if random.random() < 0.5}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_any_fund_gives_the_python_functions_result_and_shape(call, name):
    answers = {seed: in_python(name, drawn(seed)) for seed in range(60)}
    assert sum(answer != REFUSED for answer in answers.values()) > 30
    for seed, answer in answers.items():
        assert call(name, drawn(seed)) == close_to(answer), seed


BAD = {
    "N": [0, 2.5, 101, "10", None, True, "#N/A"],
    "premium": [4, "4%", None],
    "w": [-0.1, 35],
    "sigma": [-0.2, 20, None],
    "r": [1, None, "#N/A"],
    "F": [0, 95, 0.1, None, "95%"],
    "b": [0.9, 2, None, False],
    "alpha": [0, 1, 5],
    "counts": [[3, 2, 1], [3, -2, 1, 4], [3, None, 1, 4], [3, "2", 1, 4], [0, 0, 0, 0], [0, 0, 0, 4], [[3, 2], [1, 4]]],
    "entitlements": [[1, 2, 3], [1, 2, 3, -4], [1, None, 3, 4], [1, 2, "#N/A", 4], [0, 0, 0, 0], 100],
    "horizons": [-1, 4, 0.5, [0, None], "1", [[0, 1], [1, 2]]],
    "ages": [64, 69, 66.5, [66, True]],
    "pension_age": [64, 69, 66.5, "66"],
    "last_age": [64, 69, 200],
    "youngest_age": [-1, 64],
}  # fmt: skip


@pytest.mark.parametrize("name", FUNCTIONS)
def test_bad_input_gives_one_error_value(call, name):
    assert call(name, SMALL) != REFUSED
    for argument in FUNCTIONS[name].arguments:
        for value in BAD[argument.name]:
            given = SMALL | {argument.name: value}
            assert (call(name, given), in_python(name, given)) == (REFUSED, REFUSED), (argument.name, value)
    # The Python functions would give a result for each.
    assert call(name, SMALL | {"N": [10, 10]}) == call(name, SMALL | {"youngest_age": [65, 65]}) == REFUSED


def test_arguments_may_be_constants_and_optional_ones_blank(call):
    typed = {name: Formula(value) for name, value in SMALL.items()} | {"counts": Formula("{3,2,1,4}")}
    blank = {"entitlements": [None] * 4, "horizons": None, "ages": Formula('""')}
    assert call("WK_QUANTILE", typed | blank) == close_to(in_python("WK_QUANTILE", SMALL))
    assert call("WK_X0", typed | {"N": Formula('"10"')}) == call("WK_X0", typed | {"N": Formula("TRUE")}) == REFUSED


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_worked_examples_are_stored_with_their_values_and_follow_the_yellow_cells(tmp_path, language):
    book = lambda_book(language)
    (path := tmp_path / "Functies.xlsx").write_bytes(book.to_bytes())
    model, stored = ironcalc.load_from_xlsx(str(path), "en", "UTC"), stored_values(path)

    def values(name):
        area = book.names[f"example_{name}"]
        cells = ((area.cell(row, column) for column in range(area.width)) for row in range(area.height))
        return [[model.get_cell_value_by_ref(cell.relative) for cell in row] for row in cells]

    model.evaluate()
    for name in FUNCTIONS:
        assert values(name) == close_to(stored(f"example_{name}"))
    model.set_user_input(1, *coordinate_to_tuple(book.names["input_F"].on("").relative), "1.2")
    model.evaluate()
    for name in FUNCTIONS:
        assert values(name) == close_to(in_python(name, GOOD | {"F": 1.2, "counts": [100] * 63}))


def test_the_file_is_stored_as_excel_stores_it(workbook):
    files = parts(workbook.read_bytes())
    names = re.findall(
        r'<definedName name="((?:WK|xlp)_\w+)"( comment="[^"]*")?>([^<]*)', files["xl/workbook.xml"].decode()
    )
    older = {"AND", "COLUMNS", "EXP", "IF", "INT", "ISERROR", "ISNUMBER", "LN", "MAX", "MIN", "MMULT", "NOT", "OR"}
    known = {*older, "ROWS", "SQRT", "SUM", "TRANSPOSE", "TRUE", "FALSE", *(name for name, __, __ in names)}
    assert {name for name, comment, __ in names if 0 < len(comment) <= 255} == set(FUNCTIONS)
    for __, __, formula in names:
        words = re.findall(r"(?<![\w.#&])[A-Za-z_][\w.]*", formula)
        assert {word for word in words if not word.startswith(("_xlfn.", "_xlpm.", "_xlop."))} <= known
        assert "[" not in formula and len(formula) < 8192
    # Without this mark a formula does not spill.
    assert sum(len(re.findall(rb'cm="1"[^>]*><f t="array"[^>]*>WK_', part)) for part in files.values()) == 7
    assert b'fDynamic="1"' in files["xl/metadata.xml"]
    assert stored_values(workbook)("xlpension_format") == [[3]]


def test_the_stored_form_and_what_excel_would_drop():
    grow = Lambda("GROW", ("value",), {"years": "IF(ISOMITTED(n),1,n)"}, "value*2^years", ("n",))
    assert grow.stored == (
        "_xlfn.LAMBDA(_xlpm.value,_xlop.n,"
        "_xlfn.LET(_xlpm.years,IF(_xlfn.ISOMITTED(_xlpm.n),1,_xlpm.n),_xlpm.value*2^_xlpm.years))"
    )
    for names, result in ((("x0",), "1"), (("n", "N"), "1"), (("x",), "+x" * 1100)):
        with pytest.raises(ValueError, match="BAD"):
            Lambda("BAD", names, {}, result)

"""Grids, headers and short forms: what a user needs to make a table of their own."""

import math
import re

import pytest

from tests.harness.dutch import english_in
from tests.harness.udf_server import PythonError, column
from xlpension import InputError
from xlpension.functions.catalogue import functions
from xlpension.functions.examples import EXAMPLES, RANGES
from xlpension.messages.language import say

WK = {function.name: function for function in functions()}
COUNTS, DEATHS = RANGES["counts"], RANGES["deaths"]
# One member of 86 is owed 100 now and 100 next year. At r = 0, Λ(0) = 1/(2N), so x(0) = 2N(1 − F).
OLDEST_BUT_ONE = [0.0] * 61 + [1.0, 0.0]
SHORT = [name for name in WK if name.endswith("_SHORT")]
HEADED = [name for name, each in WK.items() if each.arguments[-1].name == "headers" and name not in SHORT]


def approx(rows):
    return [[cell if isinstance(cell, str) else pytest.approx(cell, abs=1e-12) for cell in row] for row in rows]


def arguments_of(name):
    """Those of the reference's example, by name, as rows of cells."""
    text = re.search(rf"{name}\(([^()]*)\)", EXAMPLES[name].formula)[1]

    def cell(token):
        token = token.strip()
        return token.strip('"') if token.startswith('"') else float(token.rstrip("%")) / (100 if "%" in token else 1)

    def grid(token):
        if token in RANGES:
            return [[each] for each in RANGES[token]]
        return [[cell(each) for each in row.split(",")] for row in token.strip("{}").split(";")]

    tokens = [token.strip() for token in re.split(r",(?![^{]*})", text)]
    return {each.name: grid(token) for each, token in zip(WK[name].arguments, tokens, strict=False) if token}


def call(name, **given):
    return WK[name](*(given.get(each.name) for each in WK[name].arguments))


def test_a_row_of_n_against_a_column_of_f_gives_a_grid(udf_server):
    periods, fundings = tuple(map(float, range(1, 13))), [0.96 + i / 100 for i in range(30)]
    grid = udf_server.call("WK_X0", (periods,), 0.0, column(fundings), column(OLDEST_BUT_ONE))
    assert [list(row) for row in grid] == approx([[2 * N * (1 - F) for N in periods] for F in fundings])


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("WK_LAMBDA", ([[1], [2]], 0, OLDEST_BUT_ONE), [[0.5], [0.25]]),
        ("WK_X0", ([[1], [2]], 0, [[0.9], [0.8]], OLDEST_BUT_ONE), [[0.2], [0.8]]),
        ("WK_X0", ([[1, None]], 0, [[0.9], [""], [0.4]], OLDEST_BUT_ONE), [[0.2, ""], ["", ""], ["infeasible", ""]]),
        ("WK_CHANGE", (1, 0, [[0.9], [1.1]], [[86, 87]], OLDEST_BUT_ONE), [[-0.1, 0], [0.1, 0]]),
        ("WK_CAP", ([[0.02, 0.04]], [[0.2], [0.5]]), [[0.004, 0.008], [0.007, 0.014]]),
        ("WK_RAM_THETA", ([[0.1, 0.2]], 0.02), [[math.exp(-0.2), math.exp(-0.1)]]),
        ("WK_Q", ([[2, 4]], [1, 2, 3]), [[0.5, 0.25], [1, 0.5], [1, 0.75]]),
        ("WK_Q", ([[2], [4]], [[1, 2, 3]]), [[0.5, 1, 1], [0.25, 0.5, 0.75]]),
    ],
)
def test_its_kin_broadcast_too(name, given, expected):
    assert WK[name](*given) == approx(expected)


def test_the_standard_rule_broadcasts():
    """Two members are owed 2,000 now, 2,000 next year and 1,000 after that. At N = 10, q is 0, 0.2 and 0.3."""
    given = arguments_of("WK_RULE_X") | {"N": [[10, 1]], "F": [[1.07], [1.14]]}
    assert call("WK_RULE_X", **given) == approx([[350 / 700, 350 / 3000], [700 / 700, 700 / 3000]])


@pytest.mark.parametrize(
    ("name", "given", "reason"),
    [
        ("WK_X0", ([[5, 2.5]], 0, 0.9, COUNTS), "N, row 1, column 2: N .* is 2.5"),
        ("WK_X0", (5, 0, [[0.9], ["95%"]], COUNTS), "F, row 2, column 1: F .* is text"),
        ("WK_X0", (5, 0, [[0.9], ["#N/A"]], COUNTS), "is an error value"),
        ("WK_X0", ([[1, 2]], 0, [[0.9, 1, 1.1]], COUNTS), "N is 1 by 2, F is 1 by 3"),
        ("WK_X0", ([[None, None]], 0, 0.9, COUNTS), "all cells are blank"),
        ("WK_X0", ([[1, 2]], 0, 0.9, [-1.0] * 63), "at age 25"),
        ("WK_X0", ([[1] * 300], 0, [[1.0]] * 300, COUNTS), "90,000 calculations"),
        ("WK_VD", (1, 0, [[0.9, 0.4]], 0, OLDEST_BUT_ONE), "^F = 0.4: "),
        ("WK_CAPITAL", ([[1, 2]], 0, 0.9, COUNTS), "each value gives 63 by 3 cells"),
        ("WK_Q", ([[2], [4]], [[1], [2]]), "it must be a single cell"),
        ("WK_Q", ([[2, 4]], 1, True), "with headers"),
        ("WK_Q", (2, 1, 7), "TRUE or FALSE"),
    ],
)
def test_a_bad_grid_is_refused_by_its_place(name, given, reason):
    with pytest.raises(InputError, match=reason):
        WK[name](*given)


@pytest.mark.parametrize("name", HEADED)
def test_headers_frame_the_same_figures_in_dutch(name):
    given = arguments_of(name)
    top, *rows = call(name, **given, headers=True)
    assert [row[1:] for row in rows] == call(name, **given, headers=False) == call(name, **given)
    assert {len(row) for row in rows} == {len(top)} and len(set(top[1:])) == len(top) - 1
    assert english_in([say(cell, "nl") for cell in (*top, *(row[0] for row in rows)) if isinstance(cell, str)]) == {}


def test_headers_name_the_right_rows_and_columns(udf_server):
    def dutch(name, *given):
        return [list(row) for row in udf_server.call("xlpension_call", name, "nl", *given)]

    counts = column(COUNTS)
    top, *rows = dutch(
        "WK_EXPECTED", 10.0, 0.0, 0.0, 0.0, 1.0, 0.0, counts, None, ((0.0, 1.0),), ((67.0, 87.0),), *[None] * 3, True
    )
    assert [top, *rows] == approx([["h \\ leeftijd", 67, 87], [0, 100, 100], [1, 100, ""]])
    top, first, *_, last = dutch("WK_CAPITAL", 10.0, 0.0, 1.0, counts, *[None] * 4, "ja")
    assert (top[0], first[0]) == ("Leeftijd", 25) and [last] == approx([[87, 100, 100, 0]])
    balance = dict(call("WK_RULE_BALANCE", **arguments_of("WK_RULE_BALANCE"), headers=1)[1:])
    assert (balance["Assets"], balance["Provisions CWvoor"]) == pytest.approx((5350, 5000))
    assert balance["Long-term adjustment x"] == pytest.approx(0.5)
    assert ["65–69", 2] in [row[:2] for row in call("WK_RULE_COHORTS", **arguments_of("WK_RULE_COHORTS"), headers=1)]
    assert call("WK_RULE_CAPITAL", **arguments_of("WK_RULE_CAPITAL"), ids=["A", "B"], headers=1)[2][:2] == ["B", 2000]


def test_every_function_of_ten_arguments_has_a_form_with_fewer():
    long = {name for name, each in WK.items() if len(each.arguments) >= 10}
    assert len(long) >= 21 and {f"{name}_SHORT" for name in long} == set(SHORT)


@pytest.mark.parametrize("name", SHORT)
def test_a_short_form_gives_what_the_long_form_gives(name):
    long = name.removesuffix("_SHORT")
    given = arguments_of(long)
    singles = {each.name: each.setting for each in WK[long].arguments if each.setting and each.name in given}
    block = [[setting.dutch, given[key][0][0]] for key, setting in singles.items()]
    block += [row[::-1] for row in given.get("settings", [])]
    ranges = dict(given, settings=block)
    if "pensions" in given:
        columns = (given[key] for key in ("ages", "pensions", "pension_ages"))
        rows = ([cell for (cell,) in row] for row in zip(*columns, strict=True))
        ranges["members"] = [["Leeftijd", "pension", "Pensioenleeftijd"], *rows]
    assert call(name, **ranges) == call(long, **given)


BLOCK = [["N", 10], ["r", 0.01], ["Dekkingsgraad F(0)", 0.95], ["opslag", 0.02]]


@pytest.mark.parametrize(
    "block",
    [
        BLOCK,
        [row[::-1] for row in BLOCK],
        list(zip(*BLOCK, strict=True)),
        [["Mijn invoer", None], *BLOCK, [None, None], [" SIGMA ", 0.2], ["pension_age", ""]],
    ],
    ids=["names first", "values first", "across", "with a heading and another function's name"],
)
def test_a_block_may_be_laid_out_in_any_usual_way(block):
    assert WK["WK_VD_SHORT"](block, COUNTS, None, 1) == [[pytest.approx(0.04701297073007044)]]


@pytest.mark.parametrize(
    ("block", "reason"),
    [
        ([*BLOCK, ["dekking", 1]], "has the name 'dekking'"),
        ([*BLOCK, ["F", 1]], "has the name 'F'"),
        ([*BLOCK, [None, 1]], "has the name ''"),
        ([*BLOCK[1:], ["N 2", 1]], "has the name 'N 2'"),
        (BLOCK[1:], r"N \(.*\) is blank"),
        ([*BLOCK[1:], ["N", 2.5]], "is 2.5"),
        ([[*row, None] for row in BLOCK], "two columns"),
    ],
)
def test_a_bad_block_is_refused(udf_server, block, reason):
    with pytest.raises(PythonError, match=reason):
        udf_server.call("WK_VD_SHORT", tuple(map(tuple, block)), column(COUNTS))


def test_a_member_table_takes_ids_and_further_columns():
    block = [["N", 10], ["F", 1.0], ["payments", "advance"]]
    members = [
        ["id", "age", "pension", "pension_age", "dc_capital"],
        ["A", 67, 1000, 67, None],
        ["B", 68, 1000, 67, 500],
    ]
    _, *rows = call(
        "WK_RULE_PERSONAL_SHORT", settings=block, members=members, rates=0.0, men=column(DEATHS), headers=True
    )
    assert [row[:2] for row in rows] == approx([["A", 3000], ["B", 2500]])

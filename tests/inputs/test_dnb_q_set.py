"""DNB's Q set in the layout that public readers give it. The paths are generated, not taken from a real file."""

import argparse
import json
from dataclasses import replace

import numpy as np
import pytest

from tests.harness.scenarios import write_sheets
from xlpension.cli.main import main
from xlpension.cli.transition import add_arguments, request_of
from xlpension.inputs.requests.economy import Scenarios, read_economy
from xlpension.inputs.scenario_sets.files import read_files
from xlpension.inputs.scenario_sets.layout import SHEETS
from xlpension.inputs.scenario_sets.paths import read_calibration, read_paths
from xlpension.messages.errors import InputError
from xlpension.messages.notes import is_warning
from xlpension.model.cp2022.dnb_2024q1 import PARAMETERS
from xlpension.model.cp2022.generator import BUILT_IN, paths_as_dnb
from xlpension.model.cp2022.parameters import LABELS
from xlpension.model.transition.plan import Plan
from xlpension.outputs.scenario_files import bond_sheets, by_scenario
from xlpension.tables.options import DETECT
from xlpension.workbook.transition.inflation import inflation_cells, with_inflation

COUNT, YEARS = 200, 20
MATURITIES = np.arange(1, 101)
BREAK_EVEN = 0.025 + 0.005 / MATURITIES
PARAMETER_SHEET = {"0_Parameters": [[None, *pair] for pair in zip(LABELS, PARAMETERS.values.tolist(), strict=True)]}
READINGS = {
    "cumulative factors": lambda d: d[:, 1:],
    "yearly factors": lambda d: d[:, 1:] / d[:, :-1],
    "yearly rates, compounded continuously": lambda d: np.log(d[:, :-1] / d[:, 1:]),
    "yearly rates, whose": lambda d: d[:, :-1] / d[:, 1:] - 1,
    "logarithms": lambda d: np.log(d[:, 1:]),
    "cumulative factors,": lambda d: d,
}


def sheets_of(measure):
    """The sheets 1 to 11, and the deflator from year 0. A real bond is a nominal one times the break-even index."""
    source = paths_as_dnb(measure, COUNT, YEARS, 3, replace(BUILT_IN, break_even=BREAK_EVEN.tolist()))
    arrays = by_scenario(source.block(0)) | bond_sheets(source)
    tilt = np.outer(MATURITIES, [0, 0, 0.1])
    real_phi = arrays["phi"] + (MATURITIES * np.log1p(BREAK_EVEN) - tilt @ source.start)[:, None]
    arrays |= {"real_phi": real_phi, "real_psi": arrays["psi"] + tilt, "dutch_real_phi": real_phi}
    deflator = arrays.pop("deflator", None)
    return {SHEETS[name]: arrays[name] for name in SHEETS if name in arrays}, deflator


@pytest.fixture(scope="module")
def q_set():
    return sheets_of("q")


def as_csv(path, *blocks):
    path.write_text("".join(",".join(map(repr, row)) + "\n" for block in blocks for row in block.tolist()))
    return path


def own_deflator(source):
    """Without the small move to the fitted curve, which is the same on every path."""
    deflator = source.block(0).deflator.T
    return deflator / deflator[0]


@pytest.mark.parametrize(("words", "write"), READINGS.items())
def test_the_data_decide_how_the_discount_block_is_read(tmp_path, q_set, words, write):
    sheets, deflator = q_set
    source = read_paths(as_csv(tmp_path / "set.csv", *sheets.values(), write(deflator)), "q")
    assert pytest.approx(deflator, rel=1e-9) == source.block(0).deflator.T
    assert any(f"the rows 1,701 to 1,900 as {words}" in note for note in source.notes)
    assert not source.is_generated and source.break_even == pytest.approx(BREAK_EVEN)
    assert {test.asset for test in source.martingale_tests} == {"bond", "long_bond", "equity", "inflation"}
    assert not any(map(is_warning, source.notes)) and any("not tried on a real file" in each for each in source.notes)


def test_the_data_decide_which_sheet_it_is(tmp_path, q_set):
    sheets, deflator = q_set
    others = {"Lees mij": [["Toelichting"]], "12_Lonen": sheets["6_Prijsinflatie_NL"], "13_X": deflator[:, :-1]}
    path = write_sheets(tmp_path / "set.xlsx", PARAMETER_SHEET | sheets | others)
    source = read_paths(path, "q", 50)
    assert source.count == 50 and any("the sheet '13_X' as cumulative factors" in note for note in source.notes)
    assert own_deflator(source)[:, :-1] == pytest.approx((deflator / deflator[0])[:50, :-1])
    assert own_deflator(source)[:, -1] == pytest.approx((deflator / deflator[0])[:50, -1], rel=0.15)
    with pytest.raises(InputError, match=r"is a risk-neutral \(Q\) set, since it has a deflator"):
        read_paths(path, "p")


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda d: d[:, 1:] * 0.98 ** np.arange(1, YEARS + 1), r"as cumulative factors, whose mean differs by -\d"),
        (lambda d: d[::-1, 1:], "does not move with the rates of these paths"),
        (lambda d: d[:-1, 1:], "nothing has a row for each scenario"),
    ],
)
def test_a_set_without_a_fitting_block_is_refused_with_what_was_tried(tmp_path, q_set, spoil, reason):
    with pytest.raises(InputError, match=f"(?s)has no discount factor .*{reason}"):
        read_paths(as_csv(tmp_path / "set.csv", *q_set[0].values(), spoil(q_set[1])), "q")


def test_overpriced_equity_shows_in_the_martingale_tests(tmp_path, q_set):
    sheets, deflator = q_set
    equity = 1.02 * deflator[:, :-1] / deflator[:, 1:] - 1
    blocks = (sheets | {"4_Aandelenrendement": equity}).values()
    source = read_paths(as_csv(tmp_path / "set.csv", *blocks, deflator[:, 1:]), "q")
    ratios = {test.year: test.ratio for test in source.martingale_tests if test.asset == "equity"}
    assert ratios == pytest.approx({year: 1.02**year for year in (1, 5, 10, 20)})
    assert "'equity' in year 20, by +48.6%" in next(filter(is_warning, source.notes))


def test_later_scenarios_are_not_parsed(tmp_path, q_set):
    path = as_csv(tmp_path / "set.csv", *q_set[0].values(), q_set[1][:, 1:])
    lines = path.read_text().splitlines()
    lines[3 * COUNT + 150] = lines[3 * COUNT + 150].replace(",", "x,", 1)
    path.write_text("\n".join(lines))
    assert np.array_equal(read_files(path, DETECT, 150).arrays["equity"], q_set[0]["4_Aandelenrendement"][:150])
    with pytest.raises(InputError, match="cell A751, in the part for 4_Aandelenrendement"):
        read_files(path, DETECT, 151)


@pytest.fixture(scope="module")
def parameters(tmp_path_factory, q_set):
    bonds = dict(list(q_set[0].items())[6:])
    return write_sheets(tmp_path_factory.mktemp("dnb") / "dnb.xlsx", PARAMETER_SHEET | bonds)


def price_index(economy):
    """At market value over the nominal bond, in year 10."""
    paths = economy.q_paths.block(0)
    return (paths.deflator[10] * np.prod(1 + paths.euro_inflation[:10], axis=0)).mean() / paths.deflator[10].mean()


def test_generated_paths_take_their_break_even_from_the_real_bonds(tmp_path, parameters):
    assert read_calibration(parameters).break_even == pytest.approx(BREAK_EVEN)
    plan, p_set = Plan(scenarios=COUNT, years=10), as_csv(tmp_path / "p.csv", *sheets_of("p")[0].values())
    flat = price_index(read_economy(Scenarios(), plan, None))
    for scenarios in (Scenarios(parameters), Scenarios(p_files=p_set), Scenarios(break_even=BREAK_EVEN[:10].tolist())):
        assert price_index(read_economy(scenarios, plan, None)) / flat == pytest.approx((1.0255 / 1.02) ** 10, rel=1e-6)
    given = read_economy(Scenarios(parameters), replace(plan, break_even=0.02), None)
    assert price_index(given) == pytest.approx(flat, rel=1e-6)
    assert any("which is 2.55% for 10 years" in note for note in filter(is_warning, given.q_paths.notes))


def test_inflation_by_year_goes_into_cells_and_back():
    given = Scenarios(inflation=[0.038, 0.026, 0.02], break_even=[0.023])
    cells = inflation_cells(given)
    assert with_inflation(Scenarios(), cells) == given
    cells["input_by_year_inflation"][1] = [None]
    with pytest.raises(InputError, match="sheet Inflation, row 8: the years must run"):
        with_inflation(Scenarios(), cells)


def test_a_transition_on_the_set_reports_its_tests_and_plain_effect(tmp_path, monkeypatch, capsys, q_set):
    monkeypatch.chdir(tmp_path)
    as_csv(tmp_path / "q.csv", *q_set[0].values(), q_set[1][:, 1:] / q_set[1][:, :-1])
    (tmp_path / "members.csv").write_text("id,age,sex,status,pension,pension_age\n1,85,M,retired,9000,67\n")
    (tmp_path / "q.txt").write_text("age,q\n" + "".join(f"{age},{0.004 * (age - 59)}\n" for age in range(60, 101)))
    common = "transition members.csv --mortality q.txt --date 2027-01-01 --funding 120% --json --rate 2.5% "
    common += f"--set scenarios={COUNT} --set years={YEARS} --seed 3 "
    results = []
    for source in ("--q-file q.csv", "--break-even " + " ".join(map(repr, BREAK_EVEN[:YEARS].tolist()))):
        assert main((common + source).split()) == 0
        results.append(json.loads(capsys.readouterr().out))
    read, drawn = results
    assert (read["summary"]["q_paths"], len(read["martingale_tests"]), drawn["martingale_tests"]) == ("DNB", 16, [])
    for name in ("effect", "effect_plain"):
        assert read["cohorts"][0][name] == read["summary"][name] == pytest.approx(drawn["summary"][name], abs=1e-3)
    assert read["summary"]["effect"] != read["summary"]["effect_plain"]


def test_a_settings_file_takes_one_rate_or_a_list(tmp_path):
    (path := tmp_path / "plan.toml").write_text('inflation = "3%"\nbreak_even = ["2.3%", 0.021]\n')
    add_arguments(parser := argparse.ArgumentParser())
    request = request_of(parser.parse_args(f"--settings {path} --date 2027-01-01 --mortality q --funding 1".split()))
    assert (request.plan.inflation, request.scenarios.inflation) == (0.03, ())
    assert request.scenarios.break_even == [0.023, 0.021]

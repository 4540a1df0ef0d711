import json

import numpy as np
import openpyxl
import pytest

from tests.harness.dutch import english_in
from xlpension.cli.main import main
from xlpension.inputs.scenario_sets.paths import read_calibration
from xlpension.jobs.scenarios import generate_scenarios

pytestmark = pytest.mark.usefixtures("empty_folder")

SMALL = ["--set", "scenarios=400", "--set", "years=5"]


def test_q_shows_its_origin_and_the_martingale_tests_of_the_paths_that_it_wrote(capsys):
    assert main(["scenarios", *SMALL, "--measure", "Q", "--json", "-o", "q.npz"]) == 0
    summary = json.loads(capsys.readouterr().out)["summary"]
    tests = {(test["asset"], test["year"]): test for test in summary["martingale_tests"]}
    assert "not DNB's" in summary["origin"] and {asset for asset, __ in tests} >= {"bond", "equity", "inflation"}
    with np.load("q.npz") as saved:
        values = saved["deflator"][:, 5] * (1 + saved["equity"]).prod(axis=1)
        assert "not DNB's" in saved["notes"][0]
    assert tests["equity", 5]["ratio"] == pytest.approx(values.mean())
    assert tests["equity", 5]["standard_error"] == pytest.approx(values.std(ddof=1) / 20)


def test_a_curve_goes_into_the_set_and_comes_out_again(tmp_path, capsys):
    (tmp_path / "curve.csv").write_text("maturity,rate\n" + "".join(f"{year},3%\n" for year in range(1, 61)))
    assert main(["scenarios", *SMALL, "--curve", "curve.csv", "--inflation", "4%", "2%", "-o", "p.xlsx"]) == 0
    said = capsys.readouterr()
    assert "not DNB's" in said.out and "4.00%; 2.00%" in said.err
    assert read_calibration("p.xlsx").curve.rates == pytest.approx(0.03)


def test_a_written_set_gives_the_simulation_of_the_source_cp2022(tmp_path):
    main(["scenarios", *SMALL, "--seed", "9", "-o", "p.xlsx"])
    simulate = ["simulate", "delayed", *SMALL]
    assert main([*simulate, "--scenario-file", "p.xlsx", "-o", "file.json"]) == 0
    assert main([*simulate, "--set", "source=cp2022", "--seed", "9", "-o", "model.json"]) == 0
    stored, drawn = (json.loads((tmp_path / name).read_text("utf-8")) for name in ("file.json", "model.json"))
    assert stored["summary"] == pytest.approx(drawn["summary"])
    assert all("not DNB's" in " ".join(each["notes"]) for each in (stored, drawn))


def test_the_cores_do_not_change_the_file(tmp_path):
    for workers in (1, 3):
        generate_scenarios(f"{workers}.npz", scenarios=5001, years=2, workers=workers)
    assert (tmp_path / "1.npz").read_bytes() == (tmp_path / "3.npz").read_bytes()


def test_a_dutch_workbook_is_dutch():
    generate_scenarios("q.xlsx", measure="q", scenarios=5, years=2)
    texts = [cell for row in openpyxl.load_workbook("q.xlsx").worksheets[0].values for cell in row]
    assert not english_in(text for text in texts if not str(text).startswith("xlpension "))


def test_the_result_shows_itself():
    result = generate_scenarios(measure="q", scenarios=50, years=3)
    assert "Generated CP2022 paths under Q" in result._repr_html_() and "Martingale" in result._repr_html_()
    assert [len(plot.curves[0].y) for plot in result.plots()] == [3, 3]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "set.csv"], "must end in .xlsx or .npz"),
        (["--set", "scenarios=100000", "-o", "set.xlsx"], "at most 66,334; take fewer, or write an .npz file"),
        (["--set", "scenarios=1000000", "--set", "years=200", "-o", "set.npz"], "at most 415,627"),
        (["--set", "years=0", "-o", "set.npz"], "from 1 to 200"),
        (["--set", "break_even=3%", "-o", "set.npz"], "no effect without --measure q"),
        (["--parameters", "none.xlsx", "-o", "set.npz"], "none.xlsx: no such file"),
        (["--parameters", "set.xlsx", "-o", "set.xlsx"], "would replace the input"),
    ],
)
def test_the_impossible_is_refused_before_any_work(tmp_path, capsys, arguments, message):
    assert main(["scenarios", *arguments]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line and not list(tmp_path.iterdir())

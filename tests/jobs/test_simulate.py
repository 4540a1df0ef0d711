"""The job through the Python API, and what its workbooks say."""

import html
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.harness.dutch import english_in, visible_texts
from tests.harness.scenarios import dnb_sheets, write_sheets
from tests.harness.stored import stored_values
from xlpension.addin.package import parts
from xlpension.cli.main import main
from xlpension.jobs.scenarios import generate_scenarios
from xlpension.jobs.simulate import simulate
from xlpension.jobs.simulation_sources import SimulationFiles
from xlpension.messages.errors import InputError
from xlpension.model.curve import Curve
from xlpension.model.simulations import MODELS

pytestmark = pytest.mark.usefixtures("empty_folder")

SHORT = {"entry_age": 55, "pension_age": 65, "last_age": 75, "scenarios": 20}

STACKED = Path(__file__).parents[1] / "data" / "scenarios" / "scenarios-stacked.csv"
SHORT_RUNS = {"collective": {"years": 20}, "delayed": {"years": 20}, "ram": {"years": 20}, "contracts": SHORT}


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    """A set with its parameters, on another curve than the built-in one."""
    path = tmp_path_factory.mktemp("set") / "quarter.npz"
    generate_scenarios(path, curve=Curve.flat(0.03), scenarios=2500, years=20, seed=1)
    return path


def test_the_api_and_the_command_give_the_same(capsys):
    result = simulate("ram", preset="slow", scenarios=30, w="40%", stress="ja")
    command = "simulate ram --preset slow --set scenarios=30 --set w=0.4 --set stress=yes --json"
    assert main(command.split()) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["summary"]["funding_ratio"] == result.summary["funding_ratio"]
    assert printed["settings"]["alpha"] == 0.1


def test_one_ram_path_of_120_years():
    result = simulate("ram", scenarios=1, years=120, export_path="path.csv", output="one.xlsx")
    path, stored = pd.read_csv("path.csv"), stored_values("one.xlsx")
    assert path.year.tolist() == list(range(121)) and np.isnan(result.standard_errors["funding_ratio"])
    assert path.indexation.tolist() == pytest.approx(0.2 * np.log(path.funding_ratio / result.summary["theta"]))
    assert [row[1] for row in stored("output_path")[:121]] == pytest.approx(path.funding_ratio.tolist())
    assert simulate("ram", scenarios=9, years=120).tables["path"]["assets"] == pytest.approx(path.assets.to_numpy())


def test_a_life_cycle_from_a_file_reaches_the_workbook_and_its_renewal(tmp_path):
    (tmp_path / "cycle.csv").write_text("leeftijd;aandelen;hedge\n70;20%;1\n60;80%;0\n")
    files = SimulationFiles(life_cycle="cycle.csv")
    result = simulate("contracts", files, output="run.xlsm", spread_mix="same", **SHORT)
    assert result.tables["mix"]["equity"][[0, 5, 10, 19]] == pytest.approx([0.8, 0.8, 0.5, 0.2])
    assert main(["build", "--from", "run.xlsm", "--lang", "en", "-o", "new.xlsm"]) == 0
    old, new = stored_values("run.xlsm"), stored_values("new.xlsm")
    assert new("input_cycle_equity")[:2] == [[0.8], [0.2]] and new("input_spread_mix") == [["same"]]
    assert new("output_summary") == old("output_summary") and old("input_spread_mix") == [["gelijk"]]


@pytest.mark.parametrize(
    ("rows", "settings", "message"),
    [
        ("60,0.5\n60,0.4", {}, "60"),
        ("60,80", {}, "80"),
        ("60,", {}, "equity"),
        ("60,0.5", {"w": 0.3}, "has no effect with a life cycle"),
        ("60,0.5", {"gamma": 1}, "there is no setting 'gamma'"),
    ],
)
def test_a_bad_life_cycle_is_refused(tmp_path, rows, settings, message):
    (tmp_path / "cycle.csv").write_text(f"age,equity\n{rows}\n")
    with pytest.raises(InputError, match=message):
        simulate("contracts", SimulationFiles(life_cycle="cycle.csv"), output="out.json", **settings)
    assert not (tmp_path / "out.json").exists()


def test_cp2022_says_that_its_paths_are_generated_and_takes_no_means():
    assert any("generated" in note for note in simulate("ram", source="cp2022", scenarios=5, years=5).notes)
    with pytest.raises(InputError, match="has no effect with the source cp2022"):
        simulate("ram", source="cp2022", premium=0.05)


@pytest.mark.parametrize("model", MODELS)
def test_a_set_and_its_parameters_give_the_same_results(generated, model):
    """Only what rests on the scenarios' means differs, as those are sampled over another number of years."""
    settings = SHORT_RUNS[model] | {"scenarios": 50}
    stored = simulate(model, SimulationFiles(scenarios=generated), **settings)
    drawn = simulate(model, SimulationFiles(parameters=generated), **settings)
    built_in = simulate(model, source="cp2022", **settings)
    name, margin = {
        "collective": ("sustainable_benefit_mean", 1e-6),
        "delayed": ("delayed_benefit_mean", 1e-6),
        "ram": ("return_sd", 1e-6),
        "contracts": ("return_guarantee_price", 2e-3),
    }[model]
    assert stored.summary[name] == pytest.approx(drawn.summary[name], rel=margin)
    assert built_in.summary[name] != pytest.approx(drawn.summary[name], rel=10 * margin)
    assert stored.origin == drawn.origin == built_in.origin == "generated"


@pytest.mark.parametrize(
    ("origin", "words"), [("generated", "Generated paths, not DNB's"), ("DNB", "Paths of DNB's scenario set")]
)
def test_every_output_says_whose_paths_it_has(tmp_path, capsys, origin, words):
    source = "--set source=cp2022" if origin == "generated" else "--scenario-file set.xlsx"
    write_sheets(tmp_path / "set.xlsx", dnb_sheets())
    command = f"simulate ram {source} --set scenarios=6 --set years=5 --export rows.csv --export-path path.parquet"
    assert main([*command.split(), "--lang", "en", "-o", "run.xlsx", "--json"]) == 0
    printed, stored = json.loads(capsys.readouterr().out), stored_values("run.xlsx")
    assert printed["paths"] == origin and any(origin in note for note in printed["notes"])
    assert set(pd.read_csv("rows.csv").paths) == set(pd.read_parquet("path.parquet").paths) == {origin}
    assert all(stored(place)[0][0].startswith(words) for place in ("output_origin", "Results!C3", "'One path'!B3"))
    files = SimulationFiles(scenarios="set.xlsx" if origin == "DNB" else ())
    result = simulate("ram", files, source=files.source or "cp2022", scenarios=6, years=5)
    assert words in html.unescape(result._repr_html_())
    assert simulate("ram", scenarios=2, export="plain.csv").origin == "" and "paths" not in pd.read_csv("plain.csv")


def test_the_parameter_file_reaches_the_workbook_and_its_renewal(generated, tmp_path, capsys):
    simulate("ram", SimulationFiles(parameters=generated), output="run.xlsm", scenarios=5, years=5)
    renew = ["build", "--from", "run.xlsm", "-o", "new.xlsm"]
    assert main(renew) == 1 and "quarter.npz is missing" in capsys.readouterr().err
    (tmp_path / generated.name).write_bytes(generated.read_bytes())
    assert main(renew) == 0
    old, new = stored_values("run.xlsm"), stored_values("new.xlsm")
    assert new("input_parameter_file") == [["quarter.npz"]] and new("output_summary") == old("output_summary")


def test_dnbs_stacked_csv_gives_the_summary_of_its_workbook():
    stacked, twin = (
        simulate("delayed", SimulationFiles(scenarios=path), years=10)
        for path in (STACKED, STACKED.with_suffix(".twin.xlsx"))
    )
    assert stacked.summary == pytest.approx(twin.summary, nan_ok=True) and stacked.count == 4


@pytest.mark.parametrize(
    ("model", "settings"),
    [
        ("collective", {"kappa": -0.1, "daling": "uniform", "years": 100, "source": "calibrated"}),
        ("delayed", {"alpha": 2.5, "source": "cp2022", "years": 10}),
        ("ram", {"alpha": 0.02, "w": 1, "stress": "yes"}),
        ("contracts", {"inflation": 0, "source": "calibrated"}),
        ("contracts", None),
    ],
)
def test_a_dutch_workbook_has_no_english_even_with_warnings(tmp_path, model, settings):
    files = None if settings else SimulationFiles(scenarios=write_sheets(tmp_path / "set.xlsx", dnb_sheets()))
    assert simulate(model, files, output="run.xlsm", **(settings or {}), scenarios=6).notes
    texts = visible_texts((tmp_path / "run.xlsm").read_bytes())
    assert english_in(texts) == {}
    assert [
        text for text in texts if any("_" in each.name and each.name in text for each in MODELS[model].settings)
    ] == []


@pytest.mark.parametrize(("model", "fans"), [("collective", 1), ("delayed", 2), ("ram", 6), ("contracts", 5)])
def test_fans_are_shaded_in_the_workbook_and_in_a_notebook(tmp_path, model, fans):
    result = simulate(model, output="run.xlsx", scenarios=20)
    assert sum(b"<c:areaChart>" in part for part in parts((tmp_path / "run.xlsx").read_bytes()).values()) == fans
    assert sum(bool(plot.curves[0].bands) for plot in result.plots()) == fans
    first = result.presentation.figures[0]
    assert format(result.by_variant(first)[0].value, first.form) in result._repr_html_()


def test_a_result_can_be_plotted():
    pytest.importorskip("matplotlib").use("agg")
    result = simulate("ram", source="cp2022", scenarios=1, years=10)
    figure = result.plot()
    assert figure.get_suptitle().startswith("Generated paths")
    assert figure.axes[0].lines[0].get_ydata().tolist() == result.tables["path"]["funding_ratio"].tolist()


def test_ram_variants_are_runs_of_their_own_drawn_together(tmp_path):
    few = {"scenarios": 30, "years": 8, "alpha": 0.3}
    result = simulate("ram", output="run.xlsx", variant_2="theta-100", **few)
    alone = simulate("ram", theta=1, **few).tables["by_year"]["funding_ratio"].tolist()
    own, variant = (list(line.y) for line in result.plots()[0].lines)
    assert variant == alone != own == result.tables["by_year"]["funding_ratio"].tolist()
    assert [row[3] for row in stored_values(tmp_path / "run.xlsx")("output_variants")[:9]] == pytest.approx(alone)

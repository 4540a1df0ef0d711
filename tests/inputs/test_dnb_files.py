from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests.harness.scenarios import write_sheets
from xlpension.inputs.scenario_sets import cache as dnb_cache
from xlpension.inputs.scenario_sets import files as dnb_files
from xlpension.inputs.scenario_sets.layout import SHEETS
from xlpension.inputs.scenario_sets.paths import read_calibration, read_paths
from xlpension.inputs.scenario_sets.simulation import read_scenario_set
from xlpension.jobs.scenarios import generate_scenarios
from xlpension.messages.errors import InputError
from xlpension.messages.notes import is_warning
from xlpension.model.cp2022.dnb_2024q1 import CURVE, PARAMETERS
from xlpension.model.cp2022.generator import generated_paths
from xlpension.model.cp2022.parameters import LABELS
from xlpension.tables.options import DETECT

STACKED = Path(__file__).parents[1] / "data" / "scenarios" / "scenarios-stacked.csv"
ROWS = [[None, label, value] for label, value in zip(LABELS, PARAMETERS.values.tolist(), strict=True)]
EIGHT = list(SHEETS)[1:9]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv(dnb_cache.VARIABLE, str(tmp_path / "cache"))
    return tmp_path / "cache"


def generated(path, measure, scenarios=30, years=6):
    generate_scenarios(path, measure=measure, scenarios=scenarios, years=years, seed=4)
    return path


def arrays_of(path):
    return dnb_files.read_files(path, DETECT).arrays


def unmarked(folder, measure, name, **size):
    """A file as DNB would publish it: no mark and no deflator."""
    arrays, path = arrays_of(generated(folder / "own.npz", measure, **size)), folder / name
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(repr, row)) + "\n" for each in EIGHT for row in arrays[each].tolist()))
        return path
    return write_sheets(path, {"0_Parameters": ROWS} | {SHEETS[each]: arrays[each] for each in EIGHT})


@pytest.mark.parametrize("measure", "pq")
@pytest.mark.parametrize("suffix", [".xlsx", ".npz"])
def test_a_generated_file_reads_back_to_the_same_paths_and_says_it_is_generated(tmp_path, measure, suffix):
    read, drawn = read_paths(generated(tmp_path / f"set{suffix}", measure), measure), generated_paths(measure, 30, 6, 4)
    for mine, theirs in zip((*read.block(0), *read.bonds), (*drawn.block(0), *drawn.bonds), strict=True):
        assert mine is theirs is None or np.allclose(mine, theirs, rtol=0, atol=1e-9)
    assert read.is_generated and "not DNB's" in read.origin


def test_the_workbook_has_dnbs_layout_and_every_digit(tmp_path):
    book = openpyxl.load_workbook(generated(tmp_path / "set.xlsx", "p", 600, 3), read_only=True)
    arrays = arrays_of(generated(tmp_path / "set.npz", "p", 600, 3))
    assert book.sheetnames == list(SHEETS.values())[:9]
    assert [list(row) for row in book.worksheets[0].iter_rows(3, 49, 1, 3, True)] == [pytest.approx(r) for r in ROWS]
    assert [sheet.calculate_dimension() for sheet in book.worksheets[3:]] == [
        *("A1:D600", "A1:C600", "A1:C600", "A1:C600", "A1:D100", "A1:C100")
    ]
    for name in EIGHT:
        assert np.array_equal(list(book[SHEETS[name]].values), arrays[name])
    book.close()
    assert "not DNB's" in read_scenario_set(tmp_path / "set.xlsx").notes[1]


@pytest.mark.parametrize("name", ["dnb.xlsx", "dnb.csv"])
def test_dnbs_p_set_is_read_and_is_no_q_set(tmp_path, name):
    path = unmarked(tmp_path, "p", name, scenarios=60, years=10)
    source, drawn = read_paths(path, "p", 20, 5).on_curve(CURVE), generated_paths("p", 20, 5, 4)
    assert not source.is_generated and "taken to be DNB's" in source.origin
    assert source.block(0).inflation == pytest.approx(drawn.block(0).inflation)
    assert source.bonds.phi[:, :95] == pytest.approx(drawn.bonds.phi[:, :95], abs=1e-9)
    assert source.bonds.prices(0, source.start[:, None])[:, 0] == pytest.approx(CURVE.discount(np.arange(151)))
    with pytest.raises(InputError, match=r"is a real-world \(P\) set"):
        read_paths(path, "q")
    with pytest.raises(InputError, match="has 10 years; this run needs 11"):
        read_paths(path, "p", years=11)


@pytest.mark.parametrize(
    ("name", "scenarios", "reason"),
    [("dnb.xlsx", 40, "variance moves"), ("dnb.csv", 300, "earns no more"), ("CP2022 Q scenarioset.csv", 2, "name")],
)
def test_a_q_set_without_its_discount_factor_is_recognised_and_serves_for_nothing(tmp_path, name, scenarios, reason):
    path = unmarked(tmp_path, "q", name, scenarios=scenarios, years=10)
    for read in (read_scenario_set, lambda path: read_paths(path, "p")):
        with pytest.raises(InputError, match=f"is a risk-neutral .*{reason}"):
            read(path)
    with pytest.raises(InputError, match=r"has no discount factor .*\n.*nothing has a row for each scenario"):
        read_paths(path, "q")


@pytest.mark.parametrize(("made", "asked"), ["pq", "qp"])
def test_a_generated_set_serves_its_own_measure_only(tmp_path, made, asked):
    with pytest.raises(InputError, match=rf"\({asked.upper()}\) set is needed"):
        read_paths(generated(tmp_path / "set.npz", made, 2, 1), asked)


def padded(text, filler=","):
    return "".join(line + filler * (10 - line.count(",")) + "\r\n" for line in text.splitlines())


@pytest.mark.parametrize(
    "respell",
    [
        str.encode,
        lambda text: padded(text, ",NaN").encode(),
        lambda text: padded(text).encode("utf-8-sig"),
        lambda text: padded(text).replace(",", ";").replace(".", ",").encode(),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: ("Scenarioset 2024Q1\n\n" + text.replace("\n", "\n\n") + "Bron: DNB\n").encode(),
        lambda text: (text + "".join(text.splitlines(True)[24:])).encode(),  # The real curves follow.
    ],
)
def test_the_stacked_csv_equals_its_workbook(tmp_path, respell):
    (path := tmp_path / "set.csv").write_bytes(respell(STACKED.read_text()))
    read, twin = arrays_of(path), arrays_of(STACKED.with_suffix(".twin.xlsx"))
    assert {name: read[name].tolist() for name in EIGHT} == {name: twin[name].tolist() for name in EIGHT}


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda lines: lines[1:], "11 numbers in rows 1 to 11, 10 numbers in rows 12 to 23"),
        (lambda lines: lines[:-1], "3 numbers in rows 35 to 43"),
        (lambda lines: [line.replace("0.3479", "34.79") for line in lines], "cell B13, in the part for 4_Aand"),
        (lambda lines: [line.replace("0.3479", "") for line in lines], "cell B13"),
        (lambda lines: ["age,count", "30,1"], "is not a workbook"),
    ],
)
def test_a_broken_stack_is_refused_with_its_rows(tmp_path, edit, message):
    (path := tmp_path / "set.csv").write_text("\n".join(edit(STACKED.read_text().splitlines())))
    with pytest.raises(InputError, match=message):
        read_scenario_set(path)


def test_a_damaged_npz_is_refused(tmp_path):
    path = generated(tmp_path / "set.npz", "p")
    path.write_bytes(path.read_bytes()[:-2000])
    with pytest.raises(InputError, match="is damaged"):
        read_scenario_set(path)


def test_dnbs_workbook_gives_the_built_in_calibration(public_data):
    read = read_calibration(next(public_data.glob("cp2022-*essentials.xlsx")))
    assert np.array_equal(read.parameters.values, PARAMETERS.values)
    assert read.curve.rates == pytest.approx(CURVE.rates, abs=1e-7) and not any(map(is_warning, read.curve.notes))


def test_parameters_are_found_by_label_or_else_by_place(tmp_path):
    greek = [[label.replace("Г", "Γ").replace("П", "Π"), value] for __, label, value in reversed(ROWS)]
    respelled = [[None, label.replace("ω", "omega"), value] for __, label, value in ROWS]
    for rows in (greek, respelled):
        read = read_calibration(write_sheets(tmp_path / "set.xlsx", {"0_Parameters": rows}), CURVE)
        assert read.parameters.values == pytest.approx(PARAMETERS.values, rel=1e-15)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ROWS, "has no curve"),
        (ROWS[:20] + ROWS[21:], "has no parameter ω"),
        (ROWS + ROWS[:1], "has the parameter EPv∞ twice"),
        ([*ROWS[:-1], [None, "π0", "n.b."]], "cell C47 is 'n.b.'"),
    ],
)
def test_broken_parameters_are_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read_calibration(write_sheets(tmp_path / "set.xlsx", {"0_Parameters": rows}))


class TestCache:
    @pytest.fixture
    def parsed(self, monkeypatch):
        """The files that were really parsed."""
        paths, parse = [], dnb_files.read_stacked
        monkeypatch.setattr(dnb_cache, "SMALLEST_FILE_BYTES", 0)
        monkeypatch.setattr(dnb_files, "read_stacked", lambda path, *how: paths.append(path) or parse(path, *how))
        return paths

    def read(self, folder, name="set.csv", second="0.3479"):
        (folder / name).write_text(STACKED.read_text().replace("0.3479", second))
        assert read_scenario_set(folder / name).equity[0, 1] == float(second)

    def test_the_content_is_the_key(self, tmp_path, parsed):
        self.read(tmp_path)
        self.read(tmp_path, "copy.csv")
        assert len(parsed) == 1
        self.read(tmp_path, second="0.1111")
        assert len(parsed) == 2

    @pytest.mark.parametrize(
        "damage",
        [lambda data: b"", lambda data: data[:900], lambda data: data.replace(np.float64(0.3479).tobytes(), bytes(8))],
    )
    def test_a_damaged_entry_is_replaced(self, tmp_path, cache, parsed, damage):
        self.read(tmp_path)
        (entry,) = cache.iterdir()
        entry.write_bytes(damage(entry.read_bytes()))
        self.read(tmp_path)
        self.read(tmp_path)
        assert len(parsed) == 2

    @pytest.mark.parametrize("place", ["off", "set.csv/inside a file"])
    def test_it_can_be_off_or_unwritable(self, tmp_path, monkeypatch, parsed, place):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setenv(dnb_cache.VARIABLE, place)
        self.read(tmp_path)
        self.read(tmp_path)
        assert len(parsed) == 2 and [path.name for path in tmp_path.iterdir()] == ["set.csv"]

    def test_it_stays_within_its_size_and_spares_other_files(self, tmp_path, cache, monkeypatch, parsed):
        monkeypatch.setattr(dnb_cache, "MOST_BYTES", 12_000)
        cache.mkdir()
        (cache / "mine.npz").write_bytes(bytes(20_000))
        for second in ("0.1", "0.2", "0.3", "0.4", "0.4"):
            self.read(tmp_path, second=second)
        assert len(parsed) == 4 and len(list(cache.glob("scenarios-*"))) <= 2 and (cache / "mine.npz").exists()

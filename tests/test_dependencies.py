"""What only a dependency does for us. `python dev.py lowest` runs this on the lowest version of each."""

import io
import zipfile

import pandas as pd
import pytest
from matplotlib.image import imread

import dev
import xlpension
from xlpension.cli.main import main


def test_every_dependency_has_a_lower_bound():
    pinned = {pin.partition("==")[0] for pin in dev.lowest_versions()}
    assert {"pyarrow", "xlwings", "matplotlib", "pytest"} <= pinned and "mypy" not in pinned


def test_a_frame_comes_back_as_a_frame_a_parquet_file_and_a_chart(tmp_path):
    members = pd.DataFrame({"id": ["01", "02"], "age": [45, 70], "pension": [9000, 18000], "pension_age": [68, 67]})
    terms = xlpension.Terms(assets=400_000, male_share=0.5)
    fund = xlpension.convert(members, xlpension.synthetic_table(), 0.02, "2027-01-01", terms)
    xlpension.save_conversion(fund, tmp_path / "capital.parquet")
    for frame in (fund.to_pandas(), pd.read_parquet(tmp_path / "capital.parquet")):
        assert frame.id.tolist() == ["01", "02"] and frame.capital.sum() == pytest.approx(400_000)
    fund.plot().savefig(picture := io.BytesIO(), format="png")
    picture.seek(0)
    assert imread(picture).std() > 0


def test_a_workbook_with_macros(tmp_path):
    assert main(["build", "-o", str(tmp_path / "w.xlsm")]) == 0
    with zipfile.ZipFile(tmp_path / "w.xlsm") as archive:
        assert archive.read("xl/vbaProject.bin").startswith(b"\xd0\xcf\x11\xe0")

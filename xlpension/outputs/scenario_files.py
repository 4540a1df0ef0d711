"""Scenario sets as files. Paths arrive block by block and wait in temporary files, so that memory stays flat."""

import shutil
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from xlpension.inputs.scenario_sets.layout import RETURNS, STATES
from xlpension.messages.errors import InputError
from xlpension.messages.language import ENGLISH, _, say
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.bonds import SHEET_MATURITIES
from xlpension.model.cp2022.parameters import Parameters, Q
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.outputs.writing import check_suffix
from xlpension.running import limits
from xlpension.running.progress import advance

XLSX, NPZ = ".xlsx", ".npz"
# What can be read back. A workbook's cell takes at most 53 bytes of XML.
_MOST_VALUES = {XLSX: 40_000_000, NPZ: 500_000_000}
_DISK_BYTES_A_VALUE = {XLSX: 8 + 16, NPZ: 8 + 8}
_IN_MEMORY_BYTES = 2**24


class Series(NamedTuple):
    """A matrix with a row for each scenario, as bytes."""

    shape: tuple[int, int]
    file: IO[bytes]

    def batches(self, rows: int) -> Iterator[Floats]:
        self.file.seek(0)
        while data := self.file.read(8 * rows * self.shape[1]):
            yield np.frombuffer(data).reshape(-1, self.shape[1])


class Contents(NamedTuple):
    series: dict[str, Series]
    bonds: dict[str, Floats]
    parameters: Parameters
    stamp: str
    notes: Sequence[str]


def check_size(path: Path, measure: str, scenarios: int, years: int) -> None:
    """Refuse what could not be written, or not be read back."""
    check_suffix(path, (XLSX, NPZ))
    suffix = path.suffix.lower()
    values_a_path = sum(_widths(measure, years).values())
    most = min(_MOST_VALUES[suffix] // values_a_path, limits.EXCEL_ROWS)
    if scenarios > most:
        advice = _("take fewer, or write an .npz file") if suffix == XLSX else _("take fewer")
        raise InputError(
            _(
                "{path}: scenarios is {scenarios:,}, but with {years} years it can hold at most {most:,}; {advice}",
                path=path,
                scenarios=scenarios,
                years=years,
                most=most,
                advice=advice,
            )
        )
    needed = scenarios * values_a_path * _DISK_BYTES_A_VALUE[suffix]
    free = shutil.disk_usage(next(folder for folder in path.resolve().parents if folder.exists())).free
    if needed > free:
        raise InputError(
            _(
                "{path}: writing it takes {needed:,.0f} MB, and the disk has {free:,.0f} MB free",
                path=path,
                needed=needed / 1e6,
                free=free / 1e6,
            )
        )


@contextmanager
def empty_series(source: PathSource, folder: Path) -> Iterator[dict[str, Series]]:
    with ExitStack() as stack:
        yield {
            name: Series(
                (source.count, width),
                stack.enter_context(tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES, dir=str(folder))),
            )
            for name, width in _widths(source.measure, source.years).items()
        }


def by_scenario(paths: Paths) -> dict[str, Floats]:
    """A block as a file has it: scenarios down and years across."""
    series = dict(zip(STATES, paths.states.swapaxes(0, 1), strict=True))
    series |= {name: values for name in (*RETURNS, "deflator") if (values := getattr(paths, name)) is not None}
    return {name: np.ascontiguousarray(values.T) for name, values in series.items()}


def bond_sheets(source: PathSource) -> dict[str, Floats]:
    maturities = slice(1, max(SHEET_MATURITIES, source.years) + 1)
    return {"phi": source.bonds.phi[:, maturities].T, "psi": source.bonds.psi[maturities]}


def save_npz(path: Path, contents: Contents) -> None:
    """Not compressed: random numbers hardly shrink."""
    words = {"stamp": np.array(contents.stamp), "notes": np.array([say(note, ENGLISH) for note in contents.notes])}
    arrays = {**words, "parameters": contents.parameters.values, **contents.bonds}
    with zipfile.ZipFile(path, "w") as archive:
        for name, values in arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, values)
        for done, (name, series) in enumerate(contents.series.items(), 1):
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                header = {"descr": np.dtype(np.float64).str, "fortran_order": False, "shape": series.shape}
                np.lib.format.write_array_header_1_0(member, header)
                series.file.seek(0)
                shutil.copyfileobj(series.file, member, 2**20)
            advance(_("series written"), done, len(contents.series))


def _widths(measure: str, years: int) -> dict[str, int]:
    deflator = {"deflator": years + 1} if measure == Q else {}
    return dict.fromkeys(STATES, years + 1) | dict.fromkeys(RETURNS, years) | deflator

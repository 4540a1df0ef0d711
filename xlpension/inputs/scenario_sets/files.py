"""Scenario files of any kind as one set of arrays: a workbook, DNB's stacked CSV, or our .npz."""

import os
import re
import zipfile
import zlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from xlpension.inputs.scenario_sets.cache import cached
from xlpension.inputs.scenario_sets.layout import BY_SCENARIO, OTHER, RANGES, REAL_BONDS, SHEETS, STAMP, STATES, Arrays
from xlpension.inputs.scenario_sets.sheets import parameter_sheet, read_sheets
from xlpension.inputs.scenario_sets.stacked import read_stacked
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats
from xlpension.model.cp2022._discounting import best_of, trials
from xlpension.model.cp2022.generator import BREAK_EVEN, GENERATED
from xlpension.model.cp2022.parameters import LABELS, Parameters, Q
from xlpension.model.cp2022.recognition import earns_no_premium, variance_follows_q
from xlpension.model.scenarios.stored import TermStructure
from xlpension.running import limits
from xlpension.tables.number_columns import ANY_NUMBER
from xlpension.tables.options import ReadOptions
from xlpension.tables.provenance import checksum
from xlpension.tables.reader import read_grids

Files = str | Path | Sequence[str | Path]
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_Q_NAME = re.compile(r"(?<![a-z0-9])q[ _-]*(scenario|set)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class ScenarioFiles:
    arrays: Arrays
    name: str
    checksums: tuple[str, ...]
    """A note for each file."""

    @property
    def stamp(self) -> re.Match[str] | None:
        """Only a generated set has one."""
        return STAMP.fullmatch(str(self.arrays.get("stamp", "")))

    @property
    def origin(self) -> str:
        if self.stamp:
            return GENERATED
        return _("the paths are taken to be DNB's: {name} has DNB's layout and no mark of xlpension", name=self.name)

    def require(self, names: Sequence[str]) -> None:
        if missing := [SHEETS[name] for name in names if name not in self.arrays]:
            raise InputError(_("{name}: has no sheet {sheets}", name=self.name, sheets=", ".join(missing)))

    def parameter_values(self, part: slice = slice(None)) -> Floats:
        self.require(["parameters"])
        values = self.arrays["parameters"][part]
        if np.isnan(values).all() and len(values) == len(LABELS):
            raise InputError(_("{name}: has none of the parameters of DNB's sheet 0_Parameters", name=self.name))
        if missing := [label for label, value in zip(LABELS[part], values, strict=True) if np.isnan(value)]:
            raise InputError(_("{name}: has no parameter {labels}", name=self.name, labels=", ".join(missing)))
        return values

    def parameters(self) -> Parameters | None:
        """None unless they are all there, and usable."""
        try:
            return Parameters(self.arrays.get("parameters", np.empty(0)))
        except InputError:
            return None

    def bonds(self) -> tuple[Floats, Floats]:
        """φ and Ψ as the sheets have them."""
        phi, psi = self.arrays["phi"], self.arrays["psi"]
        if psi.shape != (len(phi), len(STATES)):
            raise InputError(
                _(
                    "{name}: the sheet {psi} must have 3 columns and, as {phi}, {count} rows",
                    name=self.name,
                    psi=SHEETS["psi"],
                    phi=SHEETS["phi"],
                    count=len(phi),
                )
            )
        return phi, psi

    def term_structure(self) -> TermStructure:
        states = [self.arrays[name] for name in STATES]
        if len({each.shape for each in states}) > 1:
            sheets = ", ".join(SHEETS[name] for name in STATES)
            raise InputError(_("{name}: the sheets {sheets} must have the same size", name=self.name, sheets=sheets))
        # One by one, so that a full set is never in memory twice.
        joined = np.empty((len(STATES), *states[0].shape))
        del states
        for name, part in zip(STATES, joined, strict=True):
            part[:] = self.arrays[name]
            self.arrays[name] = part
        return TermStructure(*self.bonds(), joined)

    def break_even(self, start: Floats, name: str = REAL_BONDS[0]) -> Floats | None:
        """The zero-coupon rates of inflation for 1, 2, … years that today's real and nominal bonds imply."""
        if not {"phi", "psi", name, "real_psi"} <= self.arrays.keys():
            return None
        (phi, psi), real_phi, real_psi = self.bonds(), self.arrays[name], self.arrays["real_psi"]
        if len(real_phi) != len(phi) or real_psi.shape != psi.shape:
            sheets = ", ".join(SHEETS[each] for each in ("phi", "psi", name, "real_psi"))
            raise InputError(
                _("{name}: the sheets {sheets} must have the same maturities", name=self.name, sheets=sheets)
            )
        with np.errstate(over="ignore"):
            rates = np.expm1((real_phi[:, 0] - phi[:, 0] + (real_psi - psi) @ start) / np.arange(1, len(phi) + 1))
        with located(join(", ", (self.name, SHEETS[name]))):
            return BREAK_EVEN.check_all(rates, _("year"))

    def discount_blocks(self) -> dict[str, Floats]:
        """All that has the shape of a discount factor, by the words that name it."""
        count, years = self.arrays["equity"].shape
        return {
            _block_name(name): block
            for name, block in self.arrays.items()
            if (name == "deflator" or name.startswith(OTHER)) and block.shape in ((count, years), (count, years + 1))
        }

    def check_real_world(self, rates: TermStructure | None) -> None:
        if reason := self.sign_of_q(rates):
            raise InputError(
                _(
                    "{name}: is a risk-neutral (Q) set, since {reason}; a real-world (P) set is needed here",
                    name=self.name,
                    reason=reason,
                )
            )

    def sign_of_q(self, rates: TermStructure | None) -> str | None:
        """Why the set must be a risk-neutral one, if it must. DNB's P and Q workbooks have the same sheets."""
        if self.stamp:
            return _("it was generated under Q") if self.stamp["measure"].lower() == Q else None
        if "deflator" in self.arrays:
            return _("it has a deflator")
        if _Q_NAME.search(self.name):
            return _("its name says so")
        if (
            rates
            and len(self.arrays["equity"]) == rates.states.shape[1]
            and best_of(trials(self.discount_blocks(), rates))
        ):
            return _("it has a deflator")
        if rates and (parameters := self.parameters()) and variance_follows_q(rates.states[0], parameters):
            return _("its variance moves as under Q")
        if rates and earns_no_premium(self.arrays["equity"], rates):
            return _("its equity earns no more than the one-year rate")
        return None


def _block_name(name: str) -> str:
    place = SHEETS.get(name) or name.removeprefix(OTHER)
    if rows := re.fullmatch(r"(\d+)-(\d+)", place):
        return _("the rows {first:,} to {last:,}", first=int(rows[1]), last=int(rows[2]))
    return _("the sheet {sheet!r}", sheet=place)


def read_files(paths: Files, options: ReadOptions, most: int | None = None) -> ScenarioFiles:
    """The sheets may be spread over several files. Scenarios after the first `most` are not kept."""
    files = [Path(paths)] if isinstance(paths, str | Path) else list(map(Path, paths))
    if not files:
        raise InputError(_("no scenario file is given"))
    arrays: Arrays = {}
    holders: dict[str, Path] = {}
    notes = []
    for path in files:
        digest, found = _read_whole(path, replace(options, sheet=None), most, len(files) == 1)
        for name in (name for name in SHEETS if name in found and name in holders):
            raise InputError(
                _(
                    "{path}: the sheet {sheet} is also in {other}; give each sheet once",
                    path=path,
                    sheet=SHEETS[name],
                    other=holders[name],
                )
            )
        arrays, holders = arrays | found, holders | dict.fromkeys(found, path)
        notes.append(_("scenarios from {name}, SHA-256 {checksum}", name=path.name, checksum=digest))
    return ScenarioFiles(arrays, join(_(" and "), (path.name for path in files)), tuple(notes))


def read_model_sheets(path: Path, options: ReadOptions) -> ScenarioFiles:
    """Only the parameters and the bond prices, which is quick. A text file is the parameter sheet alone."""
    names, options, kind = ("parameters", "phi", "psi", *REAL_BONDS), replace(options, sheet=None), _kind(path)
    if kind == "text":
        arrays = parameter_sheet(read_grids(path, options)[0])
    else:
        arrays = _read_npz(path, names) if kind == "npz" else read_sheets(path, options, names=names)
    note = _("parameters: from {name}, SHA-256 {checksum}", name=path.name, checksum=checksum(path))
    return ScenarioFiles(arrays, path.name, (note,))


def _read_whole(path: Path, options: ReadOptions, most: int | None, is_alone: bool) -> tuple[str, Arrays]:
    kind, digest = _kind(path), checksum(path)
    if kind == "npz":
        arrays = _read_npz(path, SHEETS, most)
    else:
        parse = read_stacked if kind == "text" else read_sheets
        arrays = cached(
            path, f"{digest} {options.decimal} {options.encoding} {most}", lambda: parse(path, options, most)
        )
    if not arrays or (is_alone and not arrays.keys() & SHEETS.keys()):
        raise InputError(
            _(
                "{path}: is not a workbook with DNB's scenario sheets, such as {sheet}",
                path=path,
                sheet=SHEETS["equity"],
            )
        )
    return digest, arrays


def _kind(path: Path) -> str:
    if not path.is_file() or not os.access(path, os.R_OK):
        read_grids(path)  # Called for its refusal, which says why the file cannot be read.
    with path.open("rb") as file:
        head = file.read(128)
    if not head.startswith(_WORKBOOK_MARKS):
        return "text"
    return "npz" if b".npy" in head else "workbook"  # A zip file starts with the name of its first member.


def _first(values: Floats, most: int | None) -> Floats:
    return values[:most].copy() if most and values.ndim and len(values) > most else values


def _read_npz(path: Path, names: Collection[str], most: int | None = None) -> Arrays:
    try:
        with path.open("rb") as file, np.load(file) as archive:
            size = sum(entry.file_size for entry in archive.zip.infolist())
            fits = size <= limits.TEXT_FILE_BYTES
            present = (name for name in (*names, "stamp") if fits and name in archive)
            arrays = {name: _first(archive[name], most if name in BY_SCENARIO else None) for name in present}
    except (OSError, ValueError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError(_("{path}: is damaged; write it again with xlpension scenarios", path=path)) from None
    if not fits:
        raise InputError(
            _(
                "{path}: has {size:,} bytes; at most {most:,} can be read",
                path=path,
                size=size,
                most=limits.TEXT_FILE_BYTES,
            )
        )
    for name in (name for name in names if name in arrays):
        values, expected = arrays[name], RANGES.get(name, ANY_NUMBER)
        has_shape = values.shape == (len(LABELS),) if name == "parameters" else values.ndim == 2 and values.size
        if not has_shape or values.dtype.kind not in "fi" or not (np.isfinite(values) & expected.holds(values)).all():
            raise InputError(
                _(
                    "{path}: the array {name} must have the shape of the sheet {sheet}; each value must be {allowed}",
                    path=path,
                    name=name,
                    sheet=SHEETS[name],
                    allowed=expected.allowed,
                )
            )
        arrays[name] = values.astype(np.float64, copy=False)
    return arrays

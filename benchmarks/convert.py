"""`convert` as a whole process, against bare reading and writing of the member file."""

import compileall
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pyarrow.csv

import xlpension
from benchmarks.figure import Figure, run_process
from tools.compare import RELEASE, unpack

MILLION = 1_000_000
_PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1], dtype={'id': str}).to_csv(sys.argv[2], index=False)"
_ARROW = "import sys, pyarrow.csv as c; c.write_csv(c.read_csv(sys.argv[1]), sys.argv[2])"
# As many rows and columns as `convert` writes, without working anything out.
_ARROW_WIDE = (
    "import sys, pyarrow as a, pyarrow.csv as c; t = c.read_csv(sys.argv[1]); "
    "c.write_csv(a.Table.from_arrays(t.columns + [t['pension']] * 8 + [a.nulls(len(t), 'string')], "
    "list('abcdefghijklm')), sys.argv[2])"
)


def _write_members(path: Path, size: int) -> None:
    random = np.random.default_rng(1)
    with path.open("w") as file:
        file.write("id,birth_date,pension,pension_age\n")
        for start in range(0, size, 50_000):
            born = (np.datetime64("1930-01-01") + random.integers(0, 75 * 365, 50_000)).astype(str)
            rows = enumerate(zip(born, random.uniform(100, 40_000, 50_000).tolist(), strict=True), start)
            file.writelines(f"P{number:08d},{day},{amount:.2f},{65 + number % 4}\n" for number, (day, amount) in rows)


_MAPPING = """format = 2
[columns]
id = "id"
birth_date = "birth_date"
pension = "pension"
pension_age = "pension_age"
[totals]
members = 1000000
"""
_JOIN = '[source]\njoin = { file = "people.csv", on = "id" }\n'


def _write_two_files(path: Path, size: int) -> None:
    """The pensions in `path`, and the people beside it in another order."""
    _write_members(path, size)
    table = pyarrow.csv.read_csv(path)
    pyarrow.csv.write_csv(table.select(["id", "pension", "pension_age"]), path)
    people = table.select(["id", "birth_date"]).take(np.random.default_rng(1).permutation(size))
    pyarrow.csv.write_csv(people, path.with_name("people.csv"))


def _write_long(path: Path, rows: int) -> None:
    """Three rows for each person, with a partner up to twelve years older or younger."""
    random = np.random.default_rng(1)
    with path.open("w") as file:
        file.write("id,birth_date,kind,amount,pension_age,partner_birth_date,partner_sex\n")
        for start in range(0, rows // 3, 50_000):
            born = np.datetime64("1935-01-01") + random.integers(0, 62 * 365, 50_000)
            partners = (born + random.integers(-12 * 365, 12 * 365, 50_000)).astype(str)
            people = zip(born.astype(str), partners, random.uniform(100, 30_000, 50_000).tolist(), strict=True)
            for number, (day, partner, amount) in enumerate(people, start):
                who, partner = f"P{number:08d},{day}", f"{partner},{'MF'[number % 2]}\n"
                file.write(f"{who},OP,{amount:.2f},68,{partner}{who},OP,{amount / 3:.2f},65,{partner}")
                file.write(f"{who},PP,{0.7 * amount:.2f},68,{partner}")


def _last_release(folder: Path) -> list[str] | None:
    """Its command line, if this is a clone that has that commit."""
    try:
        unpack(RELEASE, folder)
    except subprocess.CalledProcessError:
        return None
    compileall.compile_dir(folder / "xlpension", quiet=1)
    start = f"import sys; sys.path.insert(0, {str(folder)!r}); from xlpension.cli.main import main; sys.exit(main())"
    return [sys.executable, "-c", start]


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder, program = Path(name), [sys.executable, "-m", "xlpension"]
        # An installed package has its bytecode, as the rivals do; a checkout may not.
        compileall.compile_dir(Path(xlpension.__file__).parent, quiet=1)
        members, output = folder / "members.csv", folder / "out.csv"
        run_process([*program, "example", "-o", folder])
        tables = ["--mortality", folder / "synthetic-mortality.csv", "--curve", folder / "synthetic-curve.csv"]
        terms = ["--date", "2027-01-01", "--funding", "1.2", "--male-share", "0.5"]
        ours = [*program, "convert", members, *tables, *terms, "-o", output]
        rivals = [[sys.executable, "-c", script, members, output] for script in (_PANDAS, _ARROW, _ARROW_WIDE)]

        def best(size: int, commands: list, rounds: int, write: Callable = _write_members) -> np.ndarray:
            write(members, size)
            runs = [[(output.unlink(True), run_process(each))[1] for each in commands] for _ in range(rounds)]
            return np.min(runs, axis=0)

        earlier = [[*release, *ours[len(program) :]]] if (release := _last_release(folder)) else []
        by_mapping = [*ours, "--strict", "--mapping", mapping := folder / "mapping.toml"]
        mapping.write_text(_MAPPING)
        one, mapped, pandas, arrow, arrow_wide, *released = best(MILLION, [ours, by_mapping, *rivals, *earlier], 5)[
            :, 0
        ]
        mapping.write_text(_MAPPING + _JOIN)
        ((joined, memory_of_join),) = best(MILLION, [by_mapping], 2, _write_two_files)
        ((_, memory_of_three),), ((ten, memory_of_ten),) = (best(size * MILLION, [ours], 2) for size in (3, 10))
        (long, memory_of_long), (pandas_long, _) = best(3 * MILLION, [ours, rivals[0]], 2, _write_long)
        ((tenth_of_long, _),) = best(3 * MILLION // 10, [ours], 3, _write_long)

    def relative(name: str, other: float, at_most: float | None, seconds: float = one) -> Figure:
        return Figure(name, seconds / other, f"{seconds:.2f} s against {other:.2f} s", at_most=at_most)

    return [
        relative("`convert`, 1 million members, CSV to CSV, time relative to pandas' read and write", pandas, 0.5),
        relative("The same, relative to pyarrow's read and write", arrow, 2),
        relative("The same, when pyarrow also writes thirteen columns", arrow_wide, 1.2),
        *(relative("The same, relative to the last release", each, 1) for each in released),
        relative("The same with a mapping of format 2, relative to pandas' read and write", pandas, 0.5, mapped),
        relative("The same with that mapping, when pyarrow writes thirteen columns", arrow_wide, 1.2, mapped),
        Figure(
            "`convert`, peak memory for a join of two files of 1 million rows",
            memory_of_join,
            f"{joined:.1f} s",
            at_most=2,
            unit=" GB",
        ),
        Figure("`convert`, time for 10 million relative to 1 million", ten / one, f"{ten:.1f} s", at_most=12),
        Figure("`convert`, peak memory for 3 million members", memory_of_three, "", at_most=2, unit=" GB"),
        Figure("`convert`, peak memory for 10 million members", memory_of_ten, "", at_most=6, unit=" GB"),
        Figure(
            "`convert`, 3 million long rows with actual partners, time relative to pandas' read and write",
            long / pandas_long,
            f"{long:.1f} s against {pandas_long:.1f} s",
            at_most=1,
        ),
        Figure("The same, peak memory", memory_of_long, "", at_most=2, unit=" GB"),
        Figure(
            "The same, time relative to a tenth of the rows", long / tenth_of_long, f"{tenth_of_long:.1f} s", at_most=12
        ),
    ]

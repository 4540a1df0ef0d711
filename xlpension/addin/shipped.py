"""The ready-to-open files of the `workbooks` folder. `python -m xlpension.addin.shipped workbooks` writes them."""

import sys
from collections.abc import Callable
from pathlib import Path

from xlpension.addin.build import addin_bytes, waarderingskader_bytes
from xlpension.addin.macro_workbook import macro_workbook
from xlpension.addin.simulation_files import example_workbook
from xlpension.addin.transition_file import example_transition
from xlpension.addin.vba_project import exported_modules
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.outputs.writing import write_bytes
from xlpension.workbook.conversion.template import template_book
from xlpension.workbook.lambdas.layout import lambda_book

WORKBOOKS: dict[str, Callable[[], bytes]] = {
    "Waarderingskader.xlsm": lambda: waarderingskader_bytes(Inputs()),
    "Waarderingskader.xlsx": lambda: waarderingskader_bytes(Inputs(), "xlsx"),
    "Functies.xlsx": lambda: lambda_book().to_bytes(),
    "Invaren.xlsm": lambda: macro_workbook(template_book()),
    "Transitie.xlsm": lambda: macro_workbook(example_transition()),
    "Collectief.xlsm": lambda: example_workbook("collective"),
    "VertraagdeAanpassing.xlsm": lambda: example_workbook("delayed"),
    "RAM.xlsm": lambda: example_workbook("ram"),
    "Contracten.xlsm": lambda: example_workbook("contracts"),
    "xlpension.xlam": addin_bytes,
}


def write_all(folder: Path) -> None:
    for name, build in WORKBOOKS.items():
        write_bytes(folder / name, build())
    for name, source in exported_modules().items():
        write_bytes(folder / "vba" / name, source)


if __name__ == "__main__":
    write_all(Path(sys.argv[1]))

"""The bands as yellow cells."""

from collections.abc import Mapping, Sequence

from xlpension.functions.cells import BLANK, Grid
from xlpension.messages.errors import located
from xlpension.messages.language import _
from xlpension.model.transition._bands import COLUMNS, MEASURE, MOST_BANDS, Band
from xlpension.workbook.input_table import InputTable
from xlpension.workbook.saved_cells import Cells

_NOTE = _("Optional: the outcomes that the plan accepts. A blank is no bound; p05, p50 and p95 are the three weathers.")
BANDS = InputTable("bands", _("Bands"), _NOTE, COLUMNS, MOST_BANDS)


def bands_from(cells: Mapping[str, Grid]) -> list[Band]:
    bands = []
    for place, row in BANDS.rows(cells).items():
        with located(place):
            if row[MEASURE.name] is None:
                raise MEASURE.refusal(BLANK)
            bands.append(Band(**row))
    return bands


def band_cells(bands: Sequence[Band]) -> Cells:
    return BANDS.cells(map(vars, bands))

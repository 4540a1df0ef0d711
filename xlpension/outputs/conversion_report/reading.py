"""How the member file was read. The sheet Assumptions has the mapping."""

from xlpension.outputs.reading_page import PAGE

PLACE, PAGES = 95, [PAGE]

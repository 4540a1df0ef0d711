"""How the member file was read."""

from xlpension.outputs.reading_page import MAPPING_PAGE, PAGE

PLACE, PAGES = 95, [PAGE, MAPPING_PAGE]

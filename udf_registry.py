"""What xlwings imports: the worksheet functions of the catalogue."""

from xlpension.functions.catalogue import functions
from xlpension.functions.registration import exposed

globals().update({function.name: exposed(function) for function in functions()})

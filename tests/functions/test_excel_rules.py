import pytest

from xlpension.functions.declaration import Argument, Function
from xlpension.functions.excel_rules import problems


def declared(name="WK_GOOD", help_text="Help.", arguments=("t",), optional=()):
    return Function(name, help_text, tuple(Argument(a, "Help.", float, a in optional) for a in arguments), float)


@pytest.mark.parametrize(
    ("functions", "problem"),
    [
        ([declared("WK1")], "taken for a cell"),
        ([declared(), declared()], "declared 2 times"),
        ([declared(help_text="x" * 256)], "1 to 255"),
        ([declared(help_text="")], "1 to 255"),
        ([declared(help_text="Λ")], "cannot store"),
        ([declared(arguments=("Next",))], "argument name next"),
        ([declared(arguments=("t", "T"))], "ignores case"),
        ([declared(arguments=("a", "b"), optional="a")], "follows an optional"),
    ],
)
def test_what_excel_would_choke_on_is_refused(functions, problem):
    (found,) = problems(functions)
    assert problem in found


def test_a_sound_declaration_passes():
    assert list(problems([declared()])) == []

import pytest

from xlpension.inputs.priorities import read_priorities
from xlpension.messages.errors import InputError
from xlpension.model.standard_rule._priorities import Priorities


def read(tmp_path, text):
    (path := tmp_path / "staffel.csv").write_text(text, encoding="cp1252")
    return read_priorities(path)


@pytest.mark.parametrize(
    "text",
    [
        "funding,own_funds,catch_up\n103%,0.5%,0%\n125%,1%,5%\n",
        "funding,own_funds,compensation,catch_up\n103%,0.5%,,0%\n125%,1%,,5%\n",
        "funding,own_funds,catch_up,remark\n1.25,0.01,0.05,top\n1.03,0.005,0,\n",
        "Invaarstaffel\n\nDekkingsgraad;MVEV;Inhaalindexatie\n103,0%;0,5%;0\n125%;1%;5%\n",
        "Dekkingsgraad (%);MVEV (%);Inhaalindexatie (%)\n103;0,5;0\n125;1;5\n",
        "funding (%),own_funds (%),catch_up (%)\n1.03,0.005,0\n1.25,0.01,0.05\n",
    ],
)
def test_a_table_as_people_write_it(tmp_path, text):
    assert read(tmp_path, text) == Priorities([1.03, 1.25], own_funds=[0.005, 0.01], catch_up=[0, 0.05])


def test_bare_numbers_beside_percentages_are_points_if_their_header_says_so(tmp_path):
    assert read(tmp_path, "funding,own_funds (%)\n103%,0.5\n125%,1\n").own_funds == (0.005, 0.01)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("funding,own_funds\n103,1%\n", "row 2: funding is .*103"),
        ("funding,own_funds\n103%,1%\n110%,0.5\n", "row 3: own_funds is .*write a %"),
        ("funding,own_funds\n103%,1%\n110%,\n", "row 3: own_funds is"),
        ("funding,own_funds\n103%,-1%\n", "row 2: own_funds is"),
        ("funding,own_funds\n103%,1%\n103%,2%\n", "row 3: funding is .*as in row 2"),
        ("funding,own_funds,bonus\n103%,1%,1%\n", "column C, 'bonus', would not be used"),
        ("funding,remark\n103%,none\n", "must have one of own_funds"),
    ],
)
def test_a_bad_table_is_refused_by_row_and_column(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)

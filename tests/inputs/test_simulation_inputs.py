import numpy as np
import pytest

from xlpension.inputs.life_cycle import read_equity_by_age, read_life_cycle
from xlpension.inputs.simulation_inputs import read_pool_members, read_returns, read_var
from xlpension.messages.errors import InputError
from xlpension.messages.language import say

VAR = """\
Mijn VAR

Variabele;Gemiddelde;lag_equity;lag_rate;lag_inflation;lag_wages;cov_equity;cov_rate;cov_inflation;cov_wages
Loongroei;2,5%;0;0;0,3;0,4;0;0;0;0,0002
Aandelen;5%;0,1;0,5;0;0;0,04;0,0001;0;0
Rente;3%;0;0,8;0;0;0,0001;0,0001;0;0
Inflatie;2%;0;0;0,6;0;0;0;0,0001;0
"""


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "in.csv").write_text(text, encoding="utf-16")
        return tmp_path / "in.csv"

    return save


def test_a_var_in_dutch_and_in_any_order(saved):
    var = read_var(saved(VAR))
    assert var.means == pytest.approx([0.05, 0.03, 0.02, 0.025])
    assert var.coefficients[[0, 3]].tolist() == [[0.1, 0.5, 0, 0], [0, 0, 0.3, 0.4]]
    assert var.covariance[0].tolist() == [0.04, 0.0001, 0, 0]


def test_returns_by_year(saved):
    np.testing.assert_allclose(read_returns(saved("Jaar;Rendement\n3;-20%\n1;0,05\n")), [0.05, np.nan, -0.2])


def test_members_are_grouped_by_age(saved):
    members = read_pool_members(saved("id,age,pension_age,capital\n1,70.25,67,10\n2,69.75,,5\n3,60,68,7\n"))
    assert (members.ages.tolist(), members.capitals.tolist(), members.pension_ages.tolist()) == (
        [60, 70],
        [7, 15],
        [68, 70],
    )


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_var, VAR.replace("Inflatie;2%;0;0;0,6;0;0;0;0,0001;0\n", ""), "has no row for inflation"),
        (read_var, VAR.replace("Inflatie;", "Rente;"), "row 7"),
        (read_var, VAR.replace("0,04;", "0,00001;"), "covariance is not positive definite"),
        (read_var, VAR.replace(";5%", ";5"), "row 5: Gemiddelde is '?5"),
        (read_returns, "year,return (%)\n1,0.5\n", "is in percent"),
        (read_returns, "year,return\n2027,0.05\n", "row 2: year is '?2027"),
        (read_pool_members, "age,pension_age,capital\n40,67,10\n", "the pool is empty"),
    ],
)
def test_bad_input_is_refused_with_its_place(saved, read, text, message):
    with pytest.raises(InputError, match=f"(?s)in.csv.*{message}"):
        read(saved(text))


def test_the_contracts_take_the_life_cycle_of_a_transition_and_name_the_hedge_as_unused(saved):
    path, notes = saved("Leeftijd;Aandelen (%);Renteafdekking (%)\n68 jaar;35;100\n40 jaar;90;25\n"), []
    assert read_equity_by_age(path, notes=notes) == {40: 0.9, 68: 0.35}
    assert len(notes) == 1 and "Renteafdekking" in notes[0]
    assert read_life_cycle(path).equity.tolist() == [0.9, 0.35]


def test_a_refusal_names_the_variables_in_dutch(tmp_path):
    (tmp_path / "var.csv").write_text(VAR.replace("Inflatie", "Prijzen"), encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        read_var(tmp_path / "var.csv")
    assert "een van aandelen, rente, inflatie, lonen" in say(refusal.value, "nl")

import re

import pytest

from tools.published_plan import PAGE, current

NUMBER = re.compile(r"[-+]?\d+\.\d")


def test_the_worked_example_gives_the_figures_on_its_page():
    """Another processor may round the last digit the other way."""
    page = PAGE.read_text(encoding="utf-8")
    found, advice = current(page), "run: python -m tools.published_plan, and reread the page's conclusions"
    assert NUMBER.sub("", found) == NUMBER.sub("", page), advice
    shown = [float(each) for each in NUMBER.findall(page)]
    assert len(shown) > 120
    assert [float(each) for each in NUMBER.findall(found)] == pytest.approx(shown, abs=0.11), advice

import ast
import datetime as dt
import gettext
import io
import pickle
from string import Formatter

import pytest

from tests.harness.dutch import english_in, visible_texts
from tools import catalogue
from xlpension.addin import package
from xlpension.addin.shipped import WORKBOOKS
from xlpension.addin.vba_project import own_modules
from xlpension.cli.main import main
from xlpension.display.chart import Chart, Line
from xlpension.display.plots import draw
from xlpension.functions.catalogue import functions
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, capitalised, figure, join, say
from xlpension.model.standard_rule.terms import PAYMENTS
from xlpension.model.waarderingskader.inputs import SPREADING

STALE = "run: python -m tools.catalogue"


@pytest.fixture(scope="module")
def dutch():
    return catalogue.translations()


def test_every_message_has_a_translation(dutch):
    assert [key for key in catalogue.messages() if not dutch.get(key)] == [], STALE


def test_a_translation_has_the_placeholders_of_its_message(dutch):
    def placeholders(text):
        """A date or a plural may be written another way; a number must keep its digits."""
        parts = Formatter().parse(text)
        return {
            (name, "date" if "%d" in form or "|" in form else form) for _, name, form, _ in parts if name is not None
        }

    def names(text):
        return {name for name, _ in placeholders(text)}

    for (_context, message), translation in dutch.items():
        assert names(translation) == names(message), message
        assert {each for each in placeholders(translation) if each[1] != "date"} <= placeholders(message), message


def test_the_catalogue_files_are_current(dutch):
    source, compiled = catalogue.catalogue_files(dutch, catalogue.messages())
    is_current = source == catalogue.SOURCE.read_bytes()
    now, shipped = (gettext.GNUTranslations(io.BytesIO(each)) for each in (compiled, catalogue.COMPILED.read_bytes()))
    is_compiled = now._catalog | {"": ""} == shipped._catalog | {"": ""}
    assert is_current and is_compiled, STALE


def test_no_refusal_bypasses_the_catalogue_and_every_placeholder_gets_a_value():
    wrong = []
    for path in catalogue.PACKAGE.rglob("*.py"):
        for call in (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)):
            name = getattr(call.func, "id", "")
            if name == "InputError" and isinstance(call.args[0], ast.Constant | ast.JoinedStr):
                wrong.append(f"{path.name}:{call.lineno}")
            if name in ("_", "in_context") and call.keywords and all(each.arg for each in call.keywords):
                needed = {part[1] for part in Formatter().parse(call.args[-1].value)} - {None}
                wrong += [f"{path.name}:{call.lineno} {each}" for each in needed - {each.arg for each in call.keywords}]
    assert wrong == []


def test_a_text_is_english_until_it_is_said_and_survives_being_passed_on():
    with pytest.raises(InputError) as refusal, located("Fonds 1.5.csv"):
        SPREADING.check(2.5)
    message = str(pickle.loads(pickle.dumps(refusal.value)))
    assert message == "Fonds 1.5.csv: N (spreading period) is 2.5; it must be a whole number from 1 to 100"
    assert say(message, "nl") == (
        "Fonds 1.5.csv: N (spreidingstermijn) is 2,5; het moet een geheel getal van 1 tot en met 100 zijn"
    )
    text = capitalised(_("a number")) + ": " + join("; ", [figure(1234567.891, ",.2f"), "1.5"])
    assert (text, say(text, "nl")) == ("A number: 1,234,567.89; 1.5", "Een getal: 1.234.567,89; 1.5")


@pytest.mark.parametrize("spelling", ["monthly", " Maandelijks"])
def test_a_choice_takes_both_spellings(spelling):
    assert PAYMENTS.check(spelling) == "monthly" and say(PAYMENTS.shown(spelling), "nl") == "maandelijks"


def test_the_search_for_english_finds_it():
    assert list(english_in(["De voorziening is 'blank'", "spreading period", "maandelijks", "monthly"])) == [
        "spreading period",
        "monthly",
    ]


def test_the_letters_of_a_checksum_are_not_english():
    assert english_in(["SHA-256 1be20add3face456", "Controlegetal " + "0be1" * 16]) == {}
    assert english_in(["SHA-256 1be20add3face456 must be"]) != {}


@pytest.mark.parametrize("name", WORKBOOKS)
def test_a_dutch_workbook_has_no_english(shipped, name):
    data = (shipped / name).read_bytes()
    if name.endswith(".xlam"):  # openpyxl does not open an add-in.
        data = package.pack({part: xml.replace(b".addin.", b".sheet.") for part, xml in package.parts(data).items()})
    assert english_in(visible_texts(data)) == {}


def test_the_function_wizard_speaks_dutch_within_excel_s_limit():
    helps = [say(text, "nl") for each in functions() for text in (each.help, *(a.help for a in each.arguments))]
    assert english_in(helps) == {} and [text for text in helps if len(text) > 255] == []


def test_the_vba_speaks_the_workbook_s_language():
    for language, words in (("nl", "De werkmap is niet gewijzigd."), ("en", "The workbook has not been changed.")):
        source = "".join(own_modules(language).values())
        assert words in source and '_("' not in source


def test_a_date_in_a_dutch_sentence_is_in_words():
    text = _("Valuation date {date}", date=dt.date(2027, 3, 1))
    assert (text, say(text, "nl")) == ("Valuation date 2027-03-01", "Peildatum 1 maart 2027")


def test_a_plot_has_whole_ages_and_dutch_figures():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    drawing = draw([Chart("", [Line("", "", x=[67, 87], y=[0.0012, 0.0138])])], "nl")
    across, up = (
        [label.get_text() for label in axis.get_ticklabels()] for axis in (drawing.axes[0].xaxis, drawing.axes[0].yaxis)
    )
    pyplot.close(drawing)
    assert "0,4%" in up and all(label.isdigit() for label in across)


@pytest.mark.parametrize("name", ["Invaren.xlsm", "Collectief.xlsm"])
def test_a_workbook_renewed_in_english_says_in_english_that_its_table_is_invented(shipped, tmp_path, name):
    assert main(["build", "--from", str(shipped / name), "--lang", "en", "-o", str(tmp_path / name)]) == 0
    texts = visible_texts((tmp_path / name).read_bytes())
    assert "synthetic Gompertz-Makeham table, for trying things out only" in texts
    assert [text for text in texts if "verzonnen" in text] == []

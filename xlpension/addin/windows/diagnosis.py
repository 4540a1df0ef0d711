"""What a check finds, and the remedies that several checks share."""

from collections.abc import Callable
from typing import NamedTuple

from xlpension.addin.bundle import is_bundled
from xlpension.messages.language import _, in_context

OK, WARNING, PROBLEM = "ok", in_context("doctor", "warning"), in_context("doctor", "PROBLEM")
WITHOUT_PYTHON = _("or use the formula-only workbook")


class Remedies(NamedTuple):
    register: str
    reinstall: str
    move: str
    mend_libraries: str
    mend_com: str
    own_workbooks: str
    renew: Callable[[str], str]
    """Takes the name of a workbook."""


def remedies() -> Remedies:
    """Steps that this user can take: whoever has the bundle has no pip, and need not have a terminal."""
    if is_bundled():
        again = _("close Excel and run xlpension's installer again")
        return Remedies(
            register=again,
            reinstall=again,
            move=_("run the installer again and choose a plain local folder, such as C:\\Users\\Public\\xlpension"),
            mend_libraries=again,
            mend_com=again,
            own_workbooks=_("start from the workbooks in the Start menu"),
            renew=lambda name: _(
                "press Regenerate folder on the xlpension tab, and choose the folder of {name}", name=name
            ),
        )
    return Remedies(
        register=_("close Excel and run 'xlpension install'"),
        reinstall=_(
            "install xlpension again with pip, in a virtual environment, and run 'xlpension install' from there"
        ),
        move=_("make the virtual environment in a plain local folder, such as C:\\Users\\Public\\xlpension"),
        mend_libraries=_("install xlpension in a virtual environment, not with 'pip install --user'"),
        mend_com=_("run 'pip install --force-reinstall pywin32'"),
        own_workbooks=_("make the workbooks here with 'xlpension build'"),
        renew=lambda name: f'xlpension build --from "{name}" -o NEW.xlsm',
    )


class Diagnosis(NamedTuple):
    level: str
    finding: str
    remedy: str = ""

    def __str__(self) -> str:
        remedy = f"\n{'':8}" + _("remedy: {remedy}", remedy=self.remedy) if self.remedy else ""
        return _("{level:8}{finding}", level=self.level, finding=self.finding) + remedy


def last_line(text: str) -> str:
    """Where a traceback has its cause."""
    return text.strip().rpartition("\n")[2]

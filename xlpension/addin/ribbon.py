"""The add-in's ribbon tab. Its buttons run the same macros as those on the sheets, on the active workbook."""

from xml.etree.ElementTree import Element, SubElement, tostring

from xlpension.addin.button_wrappers import MANUAL, ribbon_callback
from xlpension.messages.language import _, in_context, say
from xlpension.workbook.button_catalogue import buttons_by_kind
from xlpension.workbook.buttons import Button
from xlpension.workbook.waarderingskader import buttons

_NAMESPACE = "http://schemas.microsoft.com/office/2006/01/customui"
_GROUPS = {
    "waarderingskader": _("Waarderingskader"),
    "conversion": _("Conversion"),
    "reconciliation": _("Conversion"),
    "mapping": in_context("sheet", "Mapping"),
    "transition": _("Transition"),
    "simulation": _("Simulating"),
}
_ICONS = {
    buttons.LOAD_FUND: "FileOpen",
    buttons.RUN_SCENARIOS: "ChartInsert",
    buttons.SENSITIVITY: "PivotTableInsert",
    buttons.SAVE_COPY: "FileSaveAs",
    buttons.REGENERATE: "Refresh",
    buttons.RESTORE: "Undo",
    buttons.SELF_TEST: "AcceptInvitation",
    MANUAL: "Help",
}


def ribbon_xml(language: str) -> bytes:
    groups: dict[str, list[Button]] = {label: [] for label in _GROUPS.values()}
    for kind, declared in buttons_by_kind().items():
        groups[_GROUPS[kind]] += declared
    groups[_("Help")] = [MANUAL]
    root = Element("customUI", xmlns=_NAMESPACE)
    tab = SubElement(SubElement(SubElement(root, "ribbon"), "tabs"), "tab", id="xlpension", label="xlpension")
    for number, (label, members) in enumerate(groups.items(), 1):
        group = SubElement(tab, "group", id=f"xlpension{number}", label=say(label, language))
        for button in members:
            SubElement(
                group,
                "button",
                id=button.macro,
                label=say(button.caption, language),
                supertip=say(button.help, language),
                imageMso=_ICONS.get(button, "MacroPlay"),
                size="large" if button in _ICONS else "normal",
                onAction=ribbon_callback(button.macro),
            )
    return tostring(root, encoding="utf-8", xml_declaration=True)

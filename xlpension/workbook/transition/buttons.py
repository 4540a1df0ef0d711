"""The buttons of the transition workbook, and the kind that they work on."""

from xlpension.messages.language import _
from xlpension.workbook.buttons import Button

KIND, REPORT_KIND = "transition", "transition-report"
CALCULATE = Button(
    "XlpensionCalculateTransition",
    _("Calculate transition"),
    _("Takes the fund through the old and the new contract, and fills in all exhibits."),
)
KEEP_VARIANT = Button(
    "XlpensionKeepVariant",
    _("Keep as variant"),
    _("Copies the plan as it is now to a free column of the sheet Variants."),
)
SAVE_REPORT = Button(
    "XlpensionSaveTransitionReport",
    _("Save report"),
    _("Calculates, and saves the exhibits and the inputs as a workbook without macros."),
)
CHOOSE_MEMBERS = Button(
    "XlpensionChooseMembers",
    _("Choose member file"),
    _("Puts the name of a member file in the transition workbook."),
)
MEMBER_OVERVIEW = Button(
    "XlpensionMemberOverview",
    _("Member overview"),
    _("Fills the sheet Transition overview for the member in its yellow cells."),
)
OVERVIEW_OF_ALL = Button(
    "XlpensionOverviewOfAll",
    _("Overview of all members"),
    _("Saves the amounts of the transition overview for every member, as a table."),
)

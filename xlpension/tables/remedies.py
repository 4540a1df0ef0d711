"""What a user can do about a file that leaves room for doubt: give its flag, or where it has none, mend the file."""

from xlpension.messages.language import _
from xlpension.tables.options import ReadOptions


def for_decimal(options: ReadOptions) -> str:
    if flag := options.flag("decimal"):
        return _("give {flag} comma or {flag} point", flag=flag)
    return _("write the numbers without a thousands separator and with other than three decimals, or save as .xlsx")


def for_encoding(options: ReadOptions) -> str:
    if flag := options.flag("encoding"):
        return _("save the file as UTF-8 or give {flag}, such as cp850 or mac-roman", flag=flag)
    return _("save the file as UTF-8")


def for_date_order(options: ReadOptions) -> str:
    if flag := options.flag("date-order"):
        return _("give {flag} dmy or {flag} mdy", flag=flag)
    return _("write dates as 1960-12-31")


def for_century(options: ReadOptions) -> str:
    if flag := options.flag("latest-year"):
        return _("write the year in full or give {flag}, such as 2025", flag=flag)
    return _("write the year in full")


def for_choice(options: ReadOptions, option: str = "sheet") -> str:
    if flag := options.flag(option):
        return _("choose one with {flag}", flag=flag)
    return _("choose one, or keep only one in the file")


def for_mapping(options: ReadOptions) -> str:
    if flag := options.flag("mapping"):
        return _("say so in a mapping, which xlpension inspect -o writes and {flag} takes", flag=flag)
    return _("say so in a mapping, which xlpension inspect -o writes")

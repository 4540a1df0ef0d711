"""xlpension member"""

import argparse
from collections.abc import Iterator
from dataclasses import replace

from xlpension.cli import transition
from xlpension.cli.messages import print_result
from xlpension.inputs.settings import parse_setting
from xlpension.jobs import member_overview as job
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.model.transition._typed_member import SETTINGS, TypedMember
from xlpension.outputs.member_overview import MemberOverview

_OF_OTHER_CASES = ("variants", "sensitivities", "other_funding")
_NEEDED = ("age", "status", "pension")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _("For one member -o is a page (.xlsx) or .json. Without a member it is a table of everybody.")
    who = parser.add_argument_group(_("the member: an id, or an age, a status and a pension"))
    who.add_argument("--id", help=_("as the member file writes it"))
    for each in SETTINGS:
        who.add_argument(_flag(each.name), dest=f"member_{each.name}", metavar="VALUE", help=each.help)
    transition.add_arguments(parser)
    # These stay, unlisted, so that the transition's settings file serves here too.
    for action in (each for each in parser._actions if each.dest.startswith(_OF_OTHER_CASES)):
        action.help = argparse.SUPPRESS
    parser.add_argument("--dutch", action="store_true", help=_("write that CSV with ; and a decimal comma"))
    parser.add_argument("--dutch-headers", action="store_true", help=_("give the result Dutch headers and statuses"))


def run(args: argparse.Namespace) -> None:
    member, output = _member(args), args.output
    if member is None and output is None:
        raise InputError(_("give --id, or --age, --status and --pension, or -o for a table of all members"))
    if args.variants or args.sensitivities or args.other_funding:
        raise InputError(_("variants and sensitivities need xlpension transition"))
    # The output of a settings file is the transition's report, which this must not replace.
    result = job.run(replace(transition.request_of(args), output=output), member, args.dutch, args.dutch_headers)
    print_result(args, result.content(), _lines(result), result.exhibits, [output], result.notes, result.reading)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _member(args: argparse.Namespace) -> str | TypedMember | None:
    typed = {each: text for each in SETTINGS if (text := getattr(args, f"member_{each.name}")) is not None}
    if not typed:
        return args.id
    if args.id is not None:
        raise InputError(_("give either an id, or an age, a status and a pension"))
    if missing := [_flag(name) for name in _NEEDED if getattr(args, f"member_{name}") is None]:
        raise InputError(_("a member who is not in the file also needs {missing}", missing=join(", ", missing)))
    values = {}
    for setting, text in typed.items():
        with located(_flag(setting.name)):
            values[setting.name] = parse_setting(setting, text, args.decimal)
    return TypedMember(**values)  # type: ignore[arg-type]


def _lines(result: MemberOverview) -> Iterator[str]:
    """For scripts: a name and a value on each line."""
    for name, value in result.member.items() if result.is_one else [("rows", len(result.ids))]:
        yield f"{name:30}{format(value, ',.2f') if isinstance(value, float) else '' if value is None else value:>16}"

"""What a command says: its result on stdout, and all else on stderr."""

import argparse
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from xlpension.cli import progress
from xlpension.messages.language import _, capitalised, command_line_language, say
from xlpension.messages.notes import CALCULATED_WITH, is_warning
from xlpension.version import __version__

if TYPE_CHECKING:
    from pathlib import Path

    from xlpension.display.exhibit import Exhibit, Tone
    from xlpension.inputs.reading import Reading


def words(text: object) -> str:
    """In the language of the command line."""
    return say(text, command_line_language())


def print_notes(notes: Iterable[str]) -> None:
    """Warnings come last, where they are seen."""
    for note in sorted(notes, key=is_warning):
        if is_warning(note):
            print_line(_("WARNING: {note}", note=note), "bad", is_aside=True)
        else:
            print_line(_("note: {note}", note=note), "quiet", is_aside=True)


def print_problem(problem: object) -> None:
    print_line(f"xlpension: {words(problem)}", "bad", is_aside=True)


def print_result(
    args: argparse.Namespace,
    content: Mapping[str, Any],
    lines: Iterable[str],
    exhibits: Callable[[], Iterable["Exhibit"]] | None = None,
    files: Iterable["Path | None"] = (),
    notes: Sequence[str] = (),
    reading: "Reading | None" = None,
) -> None:
    """`content` is for --json, `exhibits` for a terminal, and `lines` for the scripts that read redirected output."""
    progress.finish()
    written = [str(path) for path in files if path]
    said = notes if exhibits is None else [CALCULATED_WITH, *notes]
    is_for_a_person = exhibits is not None and sys.stdout.isatty() and not args.json
    if not is_for_a_person:
        print_notes(said)
    if args.json:
        from xlpension.outputs.results import json_bytes

        extras = {"notes": notes, "warnings": list(filter(is_warning, notes)), "files": written}
        sys.stdout.write(json_bytes({"version": __version__, **extras, **content}).decode())
    elif exhibits is not None and is_for_a_person:
        from xlpension.cli.terminal import print_exhibits

        if reading is not None:  # Its stakes are among the exhibits.
            print_line(capitalised(reading.headline), None if reading.is_confirmed else "doubt")
            said = [note for note in said if note not in (reading.headline, *(each.note for each in reading.stakes))]
        print_exhibits(exhibits())
        print_notes(said)
        for path in written:
            print(words(_("Written: {path}", path=path)))
    else:
        print(*map(words, lines), *written, sep="\n")


def print_line(line: str, tone: "Tone | None" = None, is_aside: bool = False) -> None:
    """On stdout, or as an aside on stderr."""
    progress.finish()
    stream = sys.stderr if is_aside else sys.stdout
    if tone and stream.isatty():
        from xlpension.cli.terminal import print_in_tone

        print_in_tone(words(line), tone, stream)
    else:
        print(words(line), file=stream, flush=True)

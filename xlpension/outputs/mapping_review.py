"""A mapping with all that a user needs to complete it: what each column holds, and what is still open."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xlpension.inputs.mapping.codes import key_of
from xlpension.inputs.mapping.declaration import Mapping, Question
from xlpension.messages.language import _


@dataclass(frozen=True, eq=False)
class Review:
    mapping: Mapping
    questions: Sequence[Question] = ()
    contents: dict[str, str] = field(default_factory=dict)
    """By header: examples, the sum or the codes."""
    counts: dict[str, dict[str, int]] = field(default_factory=dict)
    """By header and code: the rows that have it, before any is dropped."""
    filterable: Sequence[str] = ()
    """The headers by which rows may have to be chosen, the likeliest first."""
    open_sheets: Sequence[str] = ()
    outcome: Sequence[str] = ()
    is_complete: bool = False

    def asked(self, section: str, key: str) -> list[Question]:
        return [each for each in self.questions if (each.section, each.key) == (section, key)]

    def rows_with(self, header: str, code: str) -> str:
        """In words; nothing if the file has not been read, or has no such code in that column."""
        rows = sum(count for each, count in self.counts.get(header, {}).items() if key_of(each) == key_of(code))
        if not rows:
            return ""
        words = _("{rows:,} {rows:row|rows}", rows=rows)
        return words if key_of(code) else _("{rows} with an empty cell", rows=words)

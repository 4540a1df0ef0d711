"""A legal limit, and what testing it found."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

from xlpension.messages.language import DUTCH, ENGLISH, _, figure, join, say

MET, BREACHED, NOT_TESTED, NOT_APPLICABLE = _("met"), _("breached"), _("not tested"), _("not applicable")
WORST_FIRST = (BREACHED, NOT_TESTED, MET, NOT_APPLICABLE)
PERCENT, YEARS, MEMBERS, COUNT = "%", "years", "members", "count"
# A figure that sits on its limit by construction must not be flagged for its last bits.
SLACK = 1e-12
# Scripts read the command line's verdicts by column, so these widths stay.
_VERDICT_WIDTHS, _ARTICLE_WIDTH = {ENGLISH: 16, DUTCH: 21}, 29


class _Setting(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def title(self) -> str: ...


class Limit(NamedTuple):
    article: str
    words: str
    unit: str
    name: str = ""

    @property
    def english(self) -> str:
        return say(self.words, ENGLISH)

    @property
    def dutch(self) -> str:
        return say(self.words, DUTCH)

    def under(self, article: str) -> "Limit":
        return self._replace(article=article)

    def at_most(self, found: float, bound: float, slack: float = SLACK, remark: str = "") -> "Finding":
        return self.judged(found, bound, bound - found, slack, remark)

    def at_least(self, found: float, bound: float, slack: float = SLACK, remark: str = "") -> "Finding":
        return self.judged(found, bound, found - bound, slack, remark)

    def judged(self, found: float, bound: float, margin: float, slack: float = SLACK, remark: str = "") -> "Finding":
        """Met unless the margin is negative; a margin within the slack counts as 0."""
        margin = 0.0 if abs(margin) <= slack else float(margin)
        verdict = MET if margin >= 0 else BREACHED
        return Finding(self.name, verdict, float(found), float(bound), margin, remark, limit=self)

    def not_applicable(self) -> "Finding":
        return Finding(self.name, NOT_APPLICABLE, limit=self)


def by_name(*rows: tuple[str, str, str, str]) -> dict[str, Limit]:
    """From rows of a name, an article, a unit and words."""
    return {name: Limit(article, words, unit, name) for name, article, unit, words in rows}


@dataclass(frozen=True)
class Finding:
    """`found`, `bound` and `margin` are in the limit's unit, and NaN where there is none.

    The margin is the room that is left: negative in a breach.
    """

    name: str
    verdict: str
    found: float = math.nan
    bound: float = math.nan
    margin: float = math.nan
    remark: str = ""
    """How the figure was measured, or which input is missing."""
    missing: str = ""
    """The name of the setting without which it is not tested."""
    limit: Limit = field(kw_only=True)

    def lacking(self, setting: _Setting) -> "Finding":
        """The same figure, but no verdict."""
        remark = _("missing input: {setting}", setting=setting.title)
        return replace(self, verdict=NOT_TESTED, bound=math.nan, margin=math.nan, remark=remark, missing=setting.name)

    @property
    def figures(self) -> str:
        """In words: the figure, its limit and the margin, as far as they exist, and the remark."""
        found, bound, margin = map(self._shown, (self.found, self.bound, self.margin))
        if not math.isnan(self.margin):
            numbers: str = _("found {found}, limit {bound}, margin {margin}", found=found, bound=bound, margin=margin)
        else:
            numbers = "" if math.isnan(self.found) else _("found {found}", found=found)
        return join("; ", filter(None, (numbers, self.remark)))

    @property
    def sentence(self) -> str:
        """For a message or a report."""
        return _(
            "{article} {verdict}: {words} ({figures})",
            article=self.limit.article,
            verdict=self.verdict,
            words=self.limit.words,
            figures=self.figures,
        )

    def line(self, language: str = ENGLISH) -> str:
        """For the command line. Scripts read the verdict, article and words, so the figures go on a line below."""
        verdict, words, figures = (say(each, language) for each in (self.verdict, self.limit.words, self.figures))
        start = f"{verdict:{_VERDICT_WIDTHS[language]}}{self.limit.article:{_ARTICLE_WIDTH}}  {words}"
        return f"{start}\n{'':{_VERDICT_WIDTHS[language] + _ARTICLE_WIDTH + 2}}{figures}" if figures else start

    @property
    def decimals(self) -> int:
        """Of a percentage: enough to tell the figure from its limit."""
        margin = abs(self.margin)
        return min(max(2, -1 - math.floor(math.log10(margin))), 8) if margin > 0 else 2

    def _shown(self, value: float) -> str:
        return figure(value, f".{self.decimals}%" if self.limit.unit == PERCENT else ",.10g")

"""The result of a transition: a summary and plain tables."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from xlpension.display.palette import GREY
from xlpension.display.result import Displayed
from xlpension.inputs.reading import Reading
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, command_line_language, join, say
from xlpension.messages.notes import is_warning
from xlpension.model.arrays import Columns, Floats
from xlpension.model.cp2022.checks import MartingaleTest
from xlpension.model.curve import Curve
from xlpension.model.standard_rule.legal_limits import BREACHED, Finding
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.transition._bands import Band
from xlpension.model.transition.design import Design
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.model.transition.market import share
from xlpension.model.transition.plan import Plan
from xlpension.model.transition.study import Study
from xlpension.model.transition.values import ENTRANTS, LEFT, MEMBERS
from xlpension.outputs.transition_words import in_words
from xlpension.version import __version__

if TYPE_CHECKING:
    import pandas as pd

    from xlpension.display.report import Report

_HALF_A_CENT, _ROUNDING = 0.005, 1e-11


@dataclass(frozen=True, eq=False)
class Transition(Displayed):
    """`notes` say what was read and assumed, and where the paths come from; show them with the result.

    The tables are cohorts, entrants, years, compensation, totals and budget; on request also sensitivities,
    variants, bands, funding_range, and design with outside_band.
    `terms` are those that were calculated: a solved design's, if there is one.
    """

    summary: dict[str, Any]
    tables: dict[str, Columns]
    limits: Sequence[Finding]
    notes: tuple[str, ...]
    date: dt.date
    terms: Terms
    plan: Plan
    life_cycle: LifeCycle
    checksums: Sequence[tuple[str, str]] = ()
    """The name and SHA-256 of each file that was read, for a workbook."""
    reading: Reading = field(default_factory=Reading)
    bands: Sequence[Band] = ()
    variants: Sequence["Transition"] = ()
    """The whole result of each variant, and then of each sensitivity."""
    name: str = ""
    changes: Mapping[str, Any] = field(default_factory=dict)
    """Of a variant: the settings and files in which it differs from the plan."""
    is_sensitivity: bool = False
    martingale_tests: Sequence[MartingaleTest] = ()
    """Of the Q set, if it came from a file."""
    curve: Curve | None = None
    """The one that the provisions were valued on."""

    def to_pandas(self, table: str = "cohorts") -> "pd.DataFrame":
        import pandas as pd

        if table not in self.tables:
            raise InputError(
                _("there is no table {name!r}; there are {names}", name=table, names=join(", ", self.tables))
            )
        frame = pd.DataFrame(self.tables[table])
        frame.attrs.update({name: self.summary[name] for name in ("q_paths", "p_paths")})
        return frame

    def content(self) -> dict[str, Any]:
        """For JSON: each table as a list of rows."""
        return {
            "version": __version__,
            "summary": self.summary,
            **{name: _rows(table) for name, table in self.tables.items() if name != "variants"},
            "martingale_tests": [test._asdict() | {"holds": test.holds} for test in self.martingale_tests],
            "limits": self._limits(),
            **({"variants": [each._as_variant() for each in self.variants]} if self.variants else {}),
            "reading": self.reading.content(),
            "settings": {
                **vars(self.terms),
                **vars(self.plan),
                "break_even": self.summary["break_even"] if self.plan.break_even is None else self.plan.break_even,
                "priorities": self.terms.priorities and self.terms.priorities.rows(),
            },
            "life_cycle": _rows({name: getattr(self.life_cycle, name) for name in ("age", "equity", "hedge")}),
            "exhibits": self.report().content(),
            "notes": self.notes,
            "warnings": list(filter(is_warning, self.notes)),
        }

    def _limits(self) -> list[dict[str, Any]]:
        return [
            {"name": each.name, "article": each.limit.article, "limit": each.limit.words, "verdict": each.verdict}
            | {name: getattr(each, name) for name in ("found", "bound", "margin", "remark")}
            for each in self.limits
        ]

    def _as_variant(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "changes": self.changes,
            "summary": self.summary,
            "cohorts": _rows(self.tables["cohorts"]),
            "limits": self._limits(),
            "bands": _rows(self.tables.get("bands", {})),
            "warnings": list(filter(is_warning, self.notes)),
        }

    def report(self) -> "Report":
        from xlpension.outputs.transition_report import report_of

        return report_of(self)

    def plot(self, language: str | None = None, annex: bool = False) -> Any:
        """The board's charts, or with `annex` all of them, as a matplotlib figure that names the paths."""
        q, p = (in_words(self.summary[name]) for name in ("q_paths", "p_paths"))
        origin = say(_("paths under Q: {q}; paths under P: {p}", q=q, p=p), language or command_line_language())
        figure = super().plot(language, annex)
        figure.supxlabel(origin, fontsize="small", color=GREY)
        return figure


def transition_of(
    study: Study, limits: Sequence[Finding], notes: Sequence[str], sensitivities: Columns, design: Design | None
) -> Transition:
    values = study.values
    budgets = [
        each._replace(residual=_beyond_rounding(each.residual, each.assets))
        for each in (values.old_budget, values.new_budget)
    ]
    tables = {
        "cohorts": study.cohort_table() | {"effect_plain": _plain_effects(study)[: len(study.cohorts)]},
        "entrants": study.entrant_table(),
        "years": study.expectations.by_year,
        "compensation": study.compensation,
        "totals": _totals(study),
        "budget": {
            "contract": np.array(["old", "new"]),
            **dict(zip(budgets[0]._fields, _in_cents(np.array(budgets).T), strict=True)),
        },
    }
    if sensitivities:
        tables["sensitivities"] = sensitivities
    summary = _summary(study, tables, limits)
    if design:
        tables |= {"design": _design_table(design), "outside_band": design.outside}
        summary |= {
            "design_found": design.is_found,
            "design_N": design.study.by_the_rule.terms.N,
            "design_cost": float(design.amounts.sum()),
            "design_runs": design.runs,
            "cohorts_outside_band": len(design.outside["age"]),
        }
    terms, tests = study.by_the_rule.terms, study.q_paths.martingale_tests
    return Transition(
        summary,
        tables,
        limits,
        tuple(dict.fromkeys(notes)),
        study.date,
        terms,
        study.plan,
        study.life_cycle,
        martingale_tests=tests,
        curve=study.by_the_rule.curve,
    )


def _totals(study: Study) -> Columns:
    """Where the assets go, at market value. Old and new each add up to the assets, so the effects add up to zero."""
    table, rows, held_back = study.values.table, [MEMBERS, ENTRANTS, LEFT], study.projection.held_back
    old, new = np.append(table["old_net"][rows], 0), np.append(table["new_net"][rows], held_back)
    old, new = (np.where(np.abs(each) < _HALF_A_CENT, 0, each) for each in (old, new))
    return {
        "group": np.array(["members", "entrants", "left", "held_back"]),
        "old_net": old,
        "new_net": new,
        "effect_eur": new - old,
        "effect_eur_error": np.append(table["effect_eur_error"][rows], 0),
    }


def _summary(study: Study, tables: Mapping[str, Columns], limits: Sequence[Finding]) -> dict[str, Any]:
    cohorts, values = tables["cohorts"], study.values
    effects = values.table["effect_eur"][[MEMBERS, ENTRANTS, LEFT]].sum()
    balance, opening = study.by_the_rule.balance, study.projection.opening
    summary: dict[str, Any] = {
        "date": study.date.isoformat(),
        "contract": study.by_the_rule.terms.contract,
        "method": study.plan.method,
        "fund": "closed" if study.population.is_closed else "open",
        "q_paths": "generated" if study.q_paths.is_generated else "DNB",
        "p_paths": "generated" if study.p_paths.is_generated else "DNB",
        "scenarios": study.q_paths.count,
        "p_scenarios": study.p_paths.count,
        "years": study.plan.years,
        "seed": study.plan.seed,
        "members": cohorts["members"].sum(),
        "provisions": balance.provisions,
        "assets": opening.assets,
        "funding_ratio": balance.funding,
        "capital": opening.capital.sum(),
        "reserve": opening.reserve,
        "compensation": opening.compensation.sum(),
        "held_back": _in_cents(study.projection.held_back),
        **{name: values.table[name][MEMBERS] for name in ("old_value", "new_value", "effect", "effect_error")},
        "effect_plain": _plain_effects(study)[MEMBERS],
        "break_even": _ten_year_break_even(study),
        "lowest_effect": np.nanmin(cohorts["effect"]),
        "highest_effect": np.nanmax(cohorts["effect"]),
        "largest_effect_error": np.nanmax(cohorts["effect_error"]),
        "old_left": _in_cents(values.table["old_net"][LEFT]),
        "new_left": _in_cents(values.table["new_net"][LEFT]),
        "sum_of_effects": _beyond_rounding(effects + study.projection.held_back, opening.assets),
    }
    for contract, budget in (("old", values.old_budget), ("new", values.new_budget)):
        summary[f"{contract}_budget_gap"] = budget.gap / opening.assets
        summary[f"{contract}_budget_gap_error"] = budget.gap_error / opening.assets
        summary[f"{contract}_budget_residual"] = _beyond_rounding(budget.residual / opening.assets, 1)
    summary["limits_breached"] = sum(each.verdict == BREACHED for each in limits)
    return {name: value.item() if isinstance(value, np.generic) else value for name, value in summary.items()}


def _plain_effects(study: Study) -> Floats:
    assert study.values.plain_effect is not None
    return study.values.plain_effect


def _ten_year_break_even(study: Study) -> float | None:
    """None for a Q set without real bonds."""
    rates = study.q_paths.break_even
    return None if rates is None else float(rates[:10][-1])


def _design_table(design: Design) -> Columns:
    """With the ages that have no employees too, since a compensation table may skip none."""
    ages = np.arange(design.ages[0], design.ages[-1] + 1) if len(design.ages) else design.ages
    amounts, rates = np.zeros((2, len(ages)))
    rows, base = np.isin(ages, design.ages), design.study.compensation["pension_base"]
    amounts[rows], rates[rows] = design.amounts, share(design.amounts, base, np.nan)
    return {"age": ages, "compensation": amounts, "compensation_rate": rates}


def _in_cents(euros: Any) -> Any:
    """Without rounding noise, and without the sign of a zero."""
    return np.round(euros, 2) + 0.0


def _beyond_rounding(amount: float, scale: float) -> float:
    return float(amount) if abs(amount) > _ROUNDING * scale else 0.0


def _rows(table: Columns) -> list[dict[str, Any]]:
    return [dict(zip(table, row, strict=True)) for row in zip(*(each.tolist() for each in table.values()), strict=True)]

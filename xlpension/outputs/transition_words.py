"""The label and number format of each figure of a transition, and the words for the codes in its tables."""

from xlpension.display.exhibit import PERCENT, WHOLE, Field
from xlpension.messages.language import _, in_context, option

_PLAIN, _SIGNED = ".0f", "+.2%"
CONTRACT_WORDS = {"old": in_context("transition", "old"), "new": in_context("transition", "new")}
LEVEL_WORDS = {"p05": _("bad weather"), "p50": in_context("transition", "expected"), "p95": _("good weather")}
_SERIES = {
    "old_funding": (_("old funding ratio"), ".1%"),
    "reserve": (in_context("transition", "reserve"), WHOLE),
    "reserve_share": (_("reserve as a share of assets"), PERCENT),
}
_BY_CONTRACT = {
    "value": (_("value of the benefits"), WHOLE),
    "contributions": (_("value of the contributions"), WHOLE),
    "net": (_("netto profijt"), WHOLE),
    "gross": (_("bruto profijt"), WHOLE),
    "left": (_("left at the horizon"), WHOLE),
    "fall_chance": (_("yearly chance of a fall"), ".1%"),
    "fall_size": (_("mean size of a fall"), ".1%"),
    "budget_gap": (_("budget gap as a share of assets"), _SIGNED),
    "budget_gap_error": (_("standard error of the budget gap"), PERCENT),
    "budget_residual": (_("budget gap after control variates"), PERCENT),
    **{level: (words, WHOLE) for level, words in LEVEL_WORDS.items()},
}
FIELDS: dict[str, Field] = {
    "age": Field(_("age"), _PLAIN),
    "status": Field(_("status")),
    "birth_year": Field(_("birth year"), _PLAIN),
    "year": Field(_("year"), _PLAIN),
    "members": Field(in_context("transition", "members"), WHOLE),
    "pension": Field(_("pension per member today"), WHOLE),
    "pension_base": Field(_("pension base"), WHOLE),
    "provision": Field(_("provision"), WHOLE),
    "capital": Field(in_context("transition", "capital"), WHOLE),
    "compensation": Field(_("compensation"), WHOLE),
    "compensation_rate": Field(_("as a share of the pension base"), PERCENT),
    "effect": Field(_("effect"), _SIGNED),
    "effect_plain": Field(_("plain effect"), "+.2%"),
    "break_even": Field(_("break-even inflation"), ".2%"),
    "effect_error": Field(_("standard error"), PERCENT),
    "effect_eur": Field(_("effect in euros"), WHOLE),
    "effect_eur_error": Field(_("standard error in euros"), WHOLE),
    "gross_effect": Field(_("effect on bruto profijt"), _SIGNED),
    "inclusive_old_value": Field(_("inclusive market value before"), WHOLE),
    "inclusive_new_value": Field(_("inclusive market value after"), WHOLE),
    "inclusive_effect": Field(_("change in inclusive market value"), _SIGNED),
    "inclusive_effect_error": Field(_("standard error of that change"), PERCENT),
    "measured_in": Field(_("years until the pension is measured"), _PLAIN),
    "age_then": Field(_("age in that year"), _PLAIN),
    "shift": Field(_("capital shifted"), WHOLE),
    "catch_up": Field(_("catch-up of missed indexation"), WHOLE),
    "objective_chance": Field(_("chance of the pension objective"), ".1%"),
    "objective_chance_error": Field(_("standard error"), PERCENT),
    "objective_median": Field(_("an entrant's median first pension over the pension base"), ".1%"),
    "old_left_share": Field(_("share of the assets that the old scheme leaves to nobody"), ".1%"),
    "effect_if_shared": Field(_("effect if that were shared"), _SIGNED),
    "failing_generations": Field(_("generations that fail the reserve's test"), _PLAIN),
    "accrual_value": Field(_("value of the remaining old accrual"), WHOLE),
    "contribution_value": Field(_("value of the remaining contributions"), WHOLE),
    "need": Field(_("loss to compensate"), WHOLE),
    "suggested": Field(_("suggested compensation"), WHOLE),
    "suggested_rate": Field(_("as a share of the pension base"), PERCENT),
    "group": Field(in_context("transition", "for whom")),
    "contract": Field(_("contract")),
    "assets": Field(_("assets"), WHOLE),
    "contributions": Field(_("contributions"), WHOLE),
    "benefits": Field(_("benefits"), WHOLE),
    "final_assets": Field(_("final assets"), WHOLE),
    "gap": Field(in_context("transition", "gap"), WHOLE),
    "gap_error": Field(_("standard error"), WHOLE),
    "residual": Field(_("gap after control variates"), WHOLE),
    "funding": Field(_("funding ratio"), ".1%"),
    "curve_shift": Field(_("shift of the curve"), _SIGNED),
    "lowest_effect": Field(_("lowest effect"), _SIGNED),
    "highest_effect": Field(_("highest effect"), _SIGNED),
    "beyond_reach": Field(_("beyond reach of any design")),
    "date": Field(_("valuation date")),
    "method": Field(_("conversion method")),
    "reading": Field(_("reading of the member file")),
    "fund": Field(in_context("transition", "fund")),
    "q_paths": Field(_("paths under Q")),
    "p_paths": Field(_("paths under P")),
    "scenarios": Field(_("scenarios under Q"), WHOLE),
    "p_scenarios": Field(_("scenarios under P"), WHOLE),
    "years": Field(_("number of years"), _PLAIN),
    "seed": Field(_("random seed"), _PLAIN),
    "provisions": Field(_("provisions"), WHOLE),
    "funding_ratio": Field(_("funding ratio"), PERCENT),
    "reserve": Field(in_context("transition", "reserve"), WHOLE),
    "held_back": Field(_("held back"), WHOLE),
    "largest_effect_error": Field(_("largest standard error of a cohort"), PERCENT),
    "sum_of_effects": Field(_("sum of all effects in euros"), WHOLE),
    "limits_breached": Field(_("limits breached"), _PLAIN),
    "cases_with_breach": Field(_("other cases with a breach"), _PLAIN),
    "outside_bands": Field(_("cohorts outside a band"), _PLAIN),
    "design_found": Field(_("a design within the band exists")),
    "design_N": Field(_("spreading period of the design"), _PLAIN),
    "design_cost": Field(_("compensation in the design"), WHOLE),
    "design_runs": Field(_("full runs to verify the design"), _PLAIN),
    "cohorts_outside_band": Field(_("cohorts outside the band"), _PLAIN),
    **{
        f"{contract}_{name}": Field(words + ", " + which, form)
        for contract, which in CONTRACT_WORDS.items()
        for name, (words, form) in _BY_CONTRACT.items()
    },
    **{
        f"{name}_{level}": Field(words + f", {int(level[1:])}%", form)
        for name, (words, form) in _SERIES.items()
        for level in LEVEL_WORDS
    },
}
_CODES = {
    **CONTRACT_WORDS,
    "members": _("today's members"),
    "entrants": _("future entrants"),
    "left": _("left at the horizon"),
    "held_back": _("held back"),
    "open": in_context("transition", "open"),
    "closed": in_context("transition", "closed"),
    "generated": _("generated, not DNB's"),
    "active": in_context("transition", "active"),
    "deferred": in_context("transition", "deferred"),
    "disabled": in_context("transition", "disabled"),
    "retired": in_context("transition", "retired"),
    "partner": in_context("transition", "partner"),
    "orphan": in_context("transition", "orphan"),
}


def in_words(value: object) -> object:
    """A code from a table or the summary as words that can be translated. A number stays as it is."""
    if isinstance(value, bool):
        return option("yes" if value else "no")
    return _CODES.get(value) or option(value) if isinstance(value, str) else value

"""The Dutch headers of results. Scripts read them, so they stand apart from the catalogue's labels."""

from xlpension.model.standard_rule.members import STATUSES

DUTCH_HEADERS = {
    "id": "deelnemersnummer",
    "provision": "voorziening",
    "capital": "vermogen",
    "ratio": "verhouding",
    "first_benefit": "eerste_uitkering",
    "expected_benefit": "verwachte_uitkering",
    "bad_weather_benefit": "uitkering_slecht_weer",
    "good_weather_benefit": "uitkering_goed_weer",
    "age": "leeftijd",
    "pension_age": "pensioenleeftijd",
    "dc_capital": "dc_kapitaal",
    "count": "aantal",
    "total_capital": "totaal_vermogen",
    "provision_old_age": "voorziening_ouderdomspensioen",
    "provision_temporary": "voorziening_tijdelijk_pensioen",
    "provision_disability": "voorziening_arbeidsongeschiktheidspensioen",
    "provision_partner_in_payment": "voorziening_ingegaan_partnerpensioen",
    "provision_orphan_in_payment": "voorziening_ingegaan_wezenpensioen",
    "provision_latent_partner": "voorziening_latent_partnerpensioen",
    "provision_special_partner": "voorziening_bijzonder_partnerpensioen",
    "provision_latent_orphan": "voorziening_latent_wezenpensioen",
    "provision_dc": "voorziening_dc",
    "partner_pension_after": "partnerpensioen_na_invaren",
    "special_partner_pension_after": "bijzonder_partnerpensioen_na_invaren",
    "guarantee": "garantie",
    "compensation": "compensatie",
    "personal_capital": "persoonlijk_pensioenvermogen",
    "status": "status",
    "shift": "verschuiving",
    "paths_by": "paden_van",
    **{
        f"{contract}_{level}": f"{stelsel}_{weer}"
        for contract, stelsel in (("old", "oud"), ("new", "nieuw"))
        for level, weer in (("p05", "slecht_weer"), ("p50", "verwacht"), ("p95", "goed_weer"))
    },
}
DUTCH_STATUSES = dict(
    zip(STATUSES, ("actief", "slaper", "arbeidsongeschikt", "gepensioneerd", "nabestaande", "wees"), strict=True)
)
_VARIANTS = {
    "sustainable": "duurzaam",
    "constant": "constant",
    "immediate": "direct",
    "delayed": "vertraagd",
    "escalating_smoothed": "escalerend_uitgesmeerd",
    "escalating_direct": "escalerend_direct",
    "flexible_direct": "flexibel_direct",
    "flexible_spread": "flexibel_gespreid",
    "return_guarantee": "rendementsgarantie",
}
_OF_OTHER_RESULTS = {
    "scenario": "scenario",
    "paths": "paden",
    "benefit": "uitkering",
    "change": "verandering",
    "exposure": "aandelenexposure",
    "first_change": "eerste_verandering",
    "emptied": "leeggeraakt",
    "budget_gap": "budgetverschil",
    "assets": "vermogen",
    "liabilities": "verplichtingen",
    "surplus": "overschot",
    "funding_ratio": "dekkingsgraad",
    "benefit_change": "verandering_uitkering",
    "overshot": "doorgeschoten",
    "indexation": "indexatie",
    "payments": "uitkeringen",
    "replacement_ratio": "vervangingsratio",
    "inequality": "ongelijkheid",
    "individual_replacement_ratio": "individuele_vervangingsratio",
    "indexation_year_before": "indexatie_jaar_ervoor",
    "log_return": "logrendement",
    "exhausted_in_year": "uitgeput_in_jaar",
    "cuts": "kortingen",
    "sum_of_cuts": "som_van_kortingen",
    "largest_cut": "grootste_korting",
    "purchasing_power": "koopkracht",
    "soft_capital_negative": "zacht_kapitaal_negatief",
    "soft_capital_left": "zacht_kapitaal_over",
    "pays_out": "keert_uit",
    "outcome": "uitkomst",
}
_SIDES = {"other": "ander", "difference": "verschil"}


def dutch_header(name: str) -> str:
    """For the results of a simulation by scenario, and of a reconciliation by member."""
    words = DUTCH_HEADERS | _OF_OTHER_RESULTS
    for variant, dutch in _VARIANTS.items():
        if (rest := name.removeprefix(f"{variant}_")) != name and rest in words:
            return f"{dutch}_{words[rest]}"
    amount, __, side = name.rpartition("_")
    return f"{words[amount]}_{_SIDES[side]}" if side in _SIDES and amount in words else words.get(name, name)

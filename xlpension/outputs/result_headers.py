"""The Dutch headers of a conversion's result. Scripts read them, so they stand apart from the catalogue's labels."""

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

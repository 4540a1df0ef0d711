"""The ideas that a header, a title or a code names, in Dutch or English, in full or abbreviated.

Dutch glues words together and exports drop spaces, so text is cut into known words wherever they stand.

>>> sorted(read_words("OpgebouwdPartnerpensioen").ideas)
['accrued', 'partner', 'pension']
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

# A word may stand under several ideas: `pp` is both partner and pension.
_WORDS = {
    "pension": "opl pensioen pensioenen pension pensions pens op oudp pp npp np wzp wezp top tpp tnp bpp bp bnp aop ip "
    "lpp lnp ipp inp lwzp iwzp obp ovp vp vut ppl ppi annuity lijfrente lop oap nra npa nrd wz ovb",
    "amount": "aanspraak aanspraken aanspr bedrag bedragen bedr uitkering uitkeringen uitk recht rechten amount "
    "amounts entitlement entitlements benefit benefits",
    "old_age": "op oudp ouderdom oldage retirement opl top lop oap oudedag ret",
    "partner": "partner partners part prt spouse spouses echtgenoot echtgenote pp npp tpp bpp bp lpp ipp ppl ppi "
    "medeverzekerde medeverz ptn ptnr",
    "survivor": "nabestaande nabestaanden nabest nab survivor survivors weduwe weduwen weduwnaar widow widows widower "
    "np tnp bnp lnp inp dependant dependants dependent",
    "orphan": "wees wezen orphan orphans wzp wezp wz lwzp iwzp halfwezen",
    "disability": "arbeidsongeschiktheid arbeidsongeschikt invaliditeit invaliden disability ao aop ip wia wao wga",
    "temporary": "tijdelijk tijdelijke tijd temporary temp overbrugging bridging bridge pre vroeg top tpp tnp obp ovp "
    "vp vut ovb",
    "special": "bijzonder bijzondere bijz special bpp bp bnp ex former",
    "latent": "latent latente lat meeverzekerd contingent reversionary lpp lnp lwzp ppl",
    "in_payment": "ingegaan ingegane inpayment lopend lopende ipp inp iwzp ppi",
    "accrued": "opgebouwd opgebouwde opgeb opg accrued vested verworven premievrij premievrije tijdsevenredig "
    "tijdsevenredige opbouwbasis",
    "not_accrued": "bereiken bereikbaar bereikbare tebereiken projected prognose verwacht verwachte expected "
    "attainable prospective uitzicht uitzichten risico risk haalbaar haalbare geprognosticeerd progn proj "
    "projectie projection bereikb forecast geprojecteerd geprojecteerde behalen",
    "capital": "kapitaal capital dc",
    "shift": "verschuiving verschoven shift shifted",
    "guarantee": "garantie garanties guarantee guarantees",
    "compensation": "compensatie compensation",
    "base": "grondslag pg base",
    "value": "waarde value",
    "total": "totaal totale tot total som sum",
    "age": "leeftijd lft lftd leeft age ages nra npa",
    "date": "datum dat date dt dd dtm dob nrd",
    "birth": "geboorte geboren geb birth born birthday geboortedag dob",
    "start": "ingang ing start aanvang begin vanaf from commencement richt pensionering pensioneer sinds since",
    "end": "eind einde end expiratie expiry until stop ends afloop beeindiging",
    "reference": "peil waardering reference valuation bereken berekening stand",
    "sex": "geslacht gesl sex gender sekse",
    "marital": "burgerlijke burgerlijk burg civiele marital civil gehuwd married samenlevingsvorm leefvorm relatievorm",
    "status": "status staat toestand st",
    "sort": "soort srt type kind categorie category component",
    "member": "deelnemer deelnemers dln deeln member members participant verzekerde persoon person relatie rel "
    "hoofdverzekerde gerechtigde lid leden personen persons people",
    "number": "nummer nr no number id num ref key sleutel kenmerk identificatie",
    "policy": "polis policy",
    "code": "code cd indicator indicatie ind omschrijving description heeft has aanduiding aanwezig",
    "count": "aantal count headcount",
    "unit": "eenheid unit periode period periodiciteit frequentie frequency termijn freq termijnen",
    "paying": "betaal betaling betalingen betaald uitbetaald uitbetaling payment payments paid",
    "factor": "factor percentage perc pct korting reductie uitruil verevening conversie multiplier gewicht weging "
    "weight aandeel share vermenigvuldiger",
    "currency": "valuta currency munt",
    "year": "jaar jaren jr jaarlijks jaarlijkse year years yearly annual annum pj pa",
    "month": "maand maanden mnd maandelijks maandelijkse month months monthly pm kalendermaand pcm mtl mth pmnd",
    "quarter": "kwartaal kw kwartalen quarter quarterly",
    "odd_period": "week weken wekelijks weekly weeks halfjaar halfjaarlijks daily dagelijks",
    "cents": "cent centen cents eurocent eurocenten eurocents ct",
    "thousands": "duizend duizenden duizendtallen thousand thousands dzd keur",
    "millions": "miljoen miljoenen million millions mln mio mld",
    "extra": "toeslag toeslagen indexatie indexation excedent vpl anw hiaat saldo balance extra aanvulling aanvullend "
    "aanvullende supplement bijspaar overdracht transfer lump avc inkoop",
    "savings": "saldo balance belegging beleggingen tegoed spaar",
    "duration": "looptijd duur term duration resterend resterende remaining",
    "death": "overleden overlijden deceased death died sterfdatum",
    "event": "afkoop afgekocht commuted uitgeruild hooglaag vervallen lapsed verevend invaren uitstel",
    "cover": "dekking cover pensioenvorm",
    "single": "samenwonend alleenstaand ongehuwd single unmarried cohabiting",
    "difference": "verschil difference diff gap",
    # From here on, words of columns that hold no entitlement.
    "aside": "naam name voornaam achternaam surname voorletters initials tussenvoegsel voorvoegsel adres address "
    "straat street postcode pc zip woonplaats plaats city land country email mail telefoon tel phone mobiel iban "
    "rekening bsn sofi mutatie gewijzigd modified aangemaakt created opmerking opmerkingen remark remarks note notes "
    "comment comments toelichting huis postbus kamer memo notitie notities paspoort passport",
    "cost": "premie premium contribution contributions bijdrage inleg voorziening provision vpv tv franchise "
    "liability liabilities verplichting verplichtingen",
    "pay": "salaris sal salary loon wage wages inkomen income earnings gevend gevende pensionable offset fte deeltijd "
    "parttime ptf pt dtf uren hours vakantiegeld bonus loonheffing pay wedde bezoldiging remuneration overwerk "
    "overtime ploegen onregelmatigheid ort pgs fulltime voltijd werktijd wtf betrekking arbeidsduur aanstelling werk",
    "arrears": "achterstand arrears",
    "accrual": "opbouw accrual",
    "staff": "personeel employee werknemer medewerker",
    "scheme": "regeling reglement scheme plan werkgever employer contract dienstverband product tranche",
    "context": "werkgever wg employer afdeling department dienst dienstverband diensttijd employment service hire "
    "indienst uitdienst deelname deelneming participation toetreding uittreding ontslag contract functie job product "
    "tranche regeling reglement scheme plan fonds fund uitvoerder administratie cao sector regio region vestiging "
    "locatie kostenplaats kostensoort aow huwelijk marriage scheiding divorce kinderen children taal language "
    "nationaliteit nationality volg regel row index unnamed klant dossier groep group cohort schaal aansluiting bron "
    "source versie version export upo bedrijf bedrijven company organisatie organisation organization team divisie "
    "division filiaal kantoor office branch cost centre center record rij batch jubileum systeem stelsel kvk "
    "project",
    "filler": "per in van de het te of the a s e en is zijn are alle all bruto gross eur euro euros basis jn "
    "levenslang levenslange lifelong huidig huidige current actueel actuele hoogte uit bij at to on as x reeds already "
    "ultimo primo incl inclusief including normal normale standaard standard reglementair reglementaire nominaal "
    "nominal afgerond rounded jarige payable",
}
_PHRASES = (
    (r"\bd\.?o\.?b\b", "birth date"),
    (r"(?<=projected )(\w+ )?(pension|benefit) at (nra|npa|nrd|retirement age)", r"\1pension"),
    (r"\b(geb ?dat(?:um)?|geboortedatum|gesl(?:acht)?) ?p\b", r"\1 partner"),
    (r"^(geb\.? ?(dat\.?|datum)?|geboortedatum) (p|mv)$|^p (gebdat|geboortedatum)$", "birth date partner"),
    (r"^(deelnr|dlnr|deelnnr)\.?$", "member number"),
    (r"^(leeftijd|lft\.?) (op|bij|per) (de )?pensioen(ingangs)?(datum|ingang)$|^age at retirement$", "pension age"),
    (r"^(pensioen)?rekenleeftijd$", "pension age"),
    (r"^(verwachte?|beoogde?|geplande?|expected|planned) (?=(pensioen|pension |retirement )(dat|leeftijd|age))", ""),
    (r"\bhuwelijkse staat|^huwelijksstatus", "marital status"),
    (r"\barb\.? ?ong(esch)?\b|\bill.health", "disability "),
    (r"\bwia.?aanvulling(spensioen)?", "aop"),
    (r"\b(uitgesteld|deferred) (?=partner|spouse|nabest|[pn]p\b)", "latent "),
    (r"^reversionary (?=pension$)", "latent partner "),
    (r"^eigen (?=pensioen$)", "ouderdom "),
    (r"\b(aow.?)?(overbrugging|bridging|bridge)\W+(?=[56][0-9])", "temporary pension "),
    (r"(?<=[a-z ][56][0-9])j\b", ""),
    (r"\bper (3|drie|three) (maanden|mnd|months)|\bdrie.?maandelijkse?", "per kwartaal"),
    (r"\bper (12|twaalf) (maanden|mnd|months)", "per jaar"),
    (r"\bper [2-9] (maanden|mnd|months)|\bhalf.?(jaar(lijkse?)?|year(ly)?)|\bsemi.?annual(ly)?", "halfjaar "),
    (r"gebdat(?!um)", " birth date "),
    (r"^let op\b", ""),
    (r"\bpremie.vrij", "premievrij"),
    (r"\bschaal.?factor", "factor"),
    (r"\bt-op\b", "top"),
    (r"\bchild(ren)?('?s)? pension|\bkinderpensioen", "orphan pension"),
    (r"^(jaren|maanden|years|months) (tot|to|until) \D*$|^(pensioen|retirement |pension )(jaar|year)$", "diensttijd"),
    (r"\b(tot (de )?aow|until (state pension|spa))(.?(leeftijd|datum|age|date))?", "temporary"),
    (r"\b(part.?time|salary.related|final (pay|salary)) (?=pension$)", "extra "),
    (r"(?<=^pensioen )(deeltijd|part.?time|fulltime|voltijd|uit (loon|salaris))$", "extra"),
    (r"\b(nra|npa) ?(?=[0-9]{2})", "from "),
    (r"\bwidow\(er\)", "widow"),
    (r"\bwia.?excedent(pensioen)?", "aop"),
    (r"\baow.?(?=overbrugging)", ""),
    (r"^factor.?a$|^a.?factor$|^pensioenaangroei", "premie"),
    (r"vakantie(geld|toeslag) (?=pensioen\b|uitkering)", "extra "),
    (r"\b(jaarlijkse|annual|yearly) (opbouw|accrual) (?=[a-z])|\bjaaropbouw (?=[a-z])", "projected "),
    (r"\bpensionable age|pensioengerechtigde (?=leeftijd|lft)", "pension age "),
    (r"\bstate pension|^spa$", "aow"),
    (r"\b(pensioen|pension|retirement) ?(inkomen|income)", "pension amount"),
    (r"eindejaars ?uitkering|(13e|dertiende) maand|vakantie ?toeslag", "bonus"),
    (r"\bechtgeno\(\S*", "partner"),
    (r"\bvorig (jaar|jr)|\b(previous|last) year|\bat retirement(?! age)|(?<=. )op pensioendatum", "projected"),
    (r"\bcontante waarde|\bpresent value", "voorziening"),
    (r"\bpensioenjaren", "diensttijd"),
    (r"\boud(\. ?| )(?=pens)", "ouderdom "),
    (r"\bhoog.?laag", "hooglaag"),
    (r"\bincl(\.|usief|uding)? (toeslag|indexa)\w*|\buit (premie|inleg)\w*|\bna pensioen ?(datum|ingang)", " "),
    (r"(?<=pensioen) \(opbouw\)", " opgebouwd"),
    (
        r"\bopbouw ?(percentage|perc|pct|%)|\baccrual rate|^(salaris|(pensioen)?grondslag) (?=[opn]p\b|\w+pensioen)",
        "premie ",
    ),
    (r"\bnumber of\b", "count"),
    (r"\bm ?/? ?[vf]\b|\bman ?/ ?vrouw|\bmale ?/ ?female", "sex"),
    (r"\bold.?age", "oldage"),
    (r"\bin.?payment|\bin uitkering", "inpayment"),
    (r"\bpart.?time", "parttime"),
    (r"\bp ?[./] ?([mja])\b", r"p\1"),
    (r"\bp ?[./] ?(?=mnd|maand|jaar|jr|kw)", "per "),
    (r"\bo\.p\b", "op"),
    (r"\b([pn])\.p\b", r"\1p"),
    (r"\bj ?/ ?n\b|\by ?/ ?n\b", "code"),
    (r"\bt/m\b|\btot(?= ?(\d\d|leeftijd|datum))", "until"),
    (r"(?<![0-9])1[., ]?000\b|'000|\bk ?€|€ ?k\b", " thousand "),
    (r"€ ?m\b", " million "),
    (r"%", " percentage "),
    # The preposition, which is no ouderdomspensioen.
    (
        r"\b(leeftijd|geboren|recht|status|dienst|salaris) op\b|\bop (?=jaarbasis|maandbasis|kwartaalbasis|risico)",
        r"\1 ",
    ),
    (r"\b(eind|middel)loon", "regeling"),
)
DATE = re.compile(
    r"(?<![0-9])(?:[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4}|20[0-9]{6}"
    r"|[0-9]{1,2}[ -][A-Za-z]{3,9}\.?[ -][0-9]{4}|[A-Za-z]{3,9} [0-9]{1,2}, [0-9]{4})(?![0-9])"
)
_LONGEST, _TELLING = 24, 5


@dataclass(frozen=True)
class Words:
    ideas: frozenset[str]
    unknown: tuple[str, ...]
    numbers: tuple[float, ...]
    spelled: tuple[str, ...] = ()
    """The known words."""

    def has(self, *ideas: str) -> bool:
        """Any of these."""
        return not self.ideas.isdisjoint(ideas)

    def only(self, *ideas: str) -> bool:
        """Nothing but these."""
        return not self.unknown and self.ideas <= set(ideas)


@lru_cache(maxsize=4096)
def read_words(text: str) -> Words:
    """Dates in the text are passed over."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text[:300]) if not unicodedata.combining(c))
    plain = DATE.sub(" ", plain.replace("_", " ")).lower()
    for pattern, replacement in _PHRASES:
        plain = re.sub(pattern, replacement, plain)
    ideas: set[str] = set()
    unknown: list[str] = []
    spelled: list[str] = []
    for run in re.findall(r"[^\W\d_]+", plain):
        if (pieces := _cut(run)) is None:
            unknown.append(run)
            pieces = _ends(run)
        spelled += pieces
        ideas.update(idea for piece in pieces for idea in _ideas()[piece])
        # The last part of a compound says what it is: a `bonuspensioen` is no bonus.
        if re.search(".(pensioen|aanspraak)(factor|percentage)?$", run):
            ideas.update(("pension", "compound"))
    numbers = (float(number.replace(",", ".")) for number in re.findall(r"[0-9]+(?:[.,][0-9]+)?", plain))
    return Words(frozenset(ideas - {"filler"}), tuple(unknown), tuple(numbers), tuple(spelled))


@cache
def _ideas() -> dict[str, set[str]]:
    ideas: dict[str, set[str]] = {}
    for idea, words in _WORDS.items():
        for word in words.split():
            ideas.setdefault(word, set()).add(idea)
    return ideas


def _cut(run: str) -> tuple[str, ...] | None:
    """The fewest known words that make up `run`. Short words alone would spell many a name by chance."""
    known = _ideas()
    best: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(1, len(run) + 1):
        starts = (start for start in range(max(end - _LONGEST, 0), end) if start in best and run[start:end] in known)
        if ways := [(*best[start], run[start:end]) for start in starts]:
            best[end] = min(ways, key=len)
    pieces = best.get(len(run))
    return pieces if pieces and (len(pieces) == 1 or max(map(len, pieces)) > 2) else None


def _ends(run: str) -> tuple[str, ...]:
    """Known words at either end of an unknown one, such as the pension in `excedentpensioen`."""
    known, sizes = _ideas(), range(min(len(run), _LONGEST), _TELLING - 2, -1)
    ends = ([run[:size] for size in sizes], [run[-size:] for size in sizes])
    telling = (
        [word for word in end if word in known and (len(word) >= _TELLING or word in ("naam", "loon"))] for end in ends
    )
    return tuple(words[0] for words in telling if words)

"""What a header, or a code for a kind of pension, says by its words alone."""

import re
from dataclasses import replace

from xlpension.inputs.mapping.roles import AMOUNT_ROLES, PENSION_ROLES, ROLES, UNUSED, Meaning
from xlpension.inputs.suggest.columns import ByStatus, Doubt
from xlpension.inputs.suggest.unit_words import UNIT_IDEAS, is_clear, unit_in
from xlpension.inputs.suggest.vocabulary import Words, read_words
from xlpension.messages.language import _
from xlpension.tables.headers import split_unit

KINDS = ("old_age", "partner", "survivor", "orphan", "disability", "temporary", "special")
_MONEY = ("pension", "amount", "capital", "shift", "guarantee", "compensation")
_OF_A_PENSION = (*KINDS, "pension", "amount", "latent", "in_payment", "accrued", "compound")
_OWN = ("member",)
_COVERS = frozenset(("polis", "policy", "product", "regeling", "reglement", "scheme", "plan", "tranche"))
_REDUCTIONS = frozenset(("korting", "reductie", "uitruil", "verevening", "conversie"))
_YOUNGEST_START, _OLDEST_END, _FIRST_YEAR = 50, 100, 1900
NOT_ACCRUED = Doubt(_("it is not the pension accrued so far, and no other column gives that"))
HAS_DIED = Doubt(_("it says that someone has died, which is not taken into account"))
HAS_STARTED = Doubt(_("it may say which pensions are in payment; its role is then in_payment"), Meaning("in_payment"))
ABOUT_PARTNER = Doubt(_("it may give the partner's age or sex"))
ABOUT_HAVING_A_PARTNER = Doubt(_("it may say who has a partner"))
_DURATION = Doubt(_("it may say how long a pension runs; give an end age or an end date"))
_UNKNOWN_AMOUNT = Doubt(_("it looks like an amount of pension, but its kind is not clear"))


def header_meaning(header: str) -> Meaning | Doubt | None:
    """None if the words do not tell; the contents must then."""
    if header.lower() in ROLES and header.lower() not in ("kind", "unit"):
        return Meaning(header.lower())
    whole, (name, bracketed) = _meaning(read_words(header)), split_unit(header)
    if not bracketed or (isinstance(whole, Meaning) and whole != UNUSED):
        return whole
    # Brackets may hold a mere remark, as in `Geboortedatum (dd-mm-jjjj)`.
    bare, remark = header_meaning(name) if name != header else None, read_words(bracketed)
    if not isinstance(bare, Meaning):
        return whole
    telling = (*_OF_A_PENSION, "not_accrued", "month", "quarter", "odd_period", "cents", "thousands", "millions")
    if bare.role in AMOUNT_ROLES:  # No word beside an amount is passed over: `OP (netto)` is another thing.
        return whole if isinstance(whole, Doubt) or remark.has("cost") else _UNKNOWN_AMOUNT
    is_other_count = bare.role == "count" and remark.has("year")
    return whole if is_other_count or remark.has(*telling, "context", "staff", "pay") else bare


def _meaning(words: Words) -> Meaning | Doubt | None:
    if _may_hide_money(words) or _is_date_of_the_cover(words):
        return None
    if words.has("aside", "cost"):
        # `Naam pensioenfonds` holds text, but `Pensioen buitenland` amounts.
        return None if words.has("pension") and not words.has("cost", "number") else UNUSED
    if words.has("base") and words.only("base", "pension", "amount", *UNIT_IDEAS) and is_clear(words):
        return Meaning("pension_base", unit=unit_in(words))
    if words.has("arrears") and words.only("arrears", "extra", "factor"):
        return Meaning("arrears")
    if role := _personal_role(words):
        return Meaning(role)
    if doubt := _circumstance(words):
        return doubt
    if words.has("birth", "sex", "marital", "number", "policy", "count", "base") and not _names_a_pension(words):
        return None if words.has("pension") and words.has("base", "policy") and not words.has("pay") else UNUSED
    if words.has("accrual") and not _names_a_pension(words):
        is_of_one_year = not words.has("end", "total") and (words.has("year") or bool(words.numbers))
        return UNUSED if is_of_one_year or words.has("date", "factor", "start") else None
    if words.has("pension") and words.has("age") and words.only("pension", "age", "scheme", "context"):
        return UNUSED if "aow" in words.spelled else Meaning("pension_age")
    if words.has("pay", "context", "staff") and not _names_a_pension(words):
        return _beside_the_pension(words)
    if words.has("age", "date", "start", "end") and not _is_amount_with_period(words):
        return _start_or_end(words)
    if words.has("cover") and words.only("cover", "sort", "code"):
        return None
    if words.has("sort") and words.only("sort", "pension", "amount", "code", "compound"):
        return Meaning("kind") if words.has("pension", "amount") else None
    if words.has("code", "status", "sort", "unit", "number", "currency", "paying") and not words.has("factor"):
        return None if not _names_a_pension(words) else Doubt(_("it may say something about a pension's kind or unit"))
    if words.has("factor"):
        is_of_pensions = _names_a_pension(words) or not _REDUCTIONS.isdisjoint(words.spelled)
        return (
            Doubt(_("it looks like a factor for the pensions; if so, name it under times")) if is_of_pensions else None
        )
    return _amount(words) if words.has(*_MONEY, "old_age", "accrued", "not_accrued") else None


def _may_hide_money(words: Words) -> bool:
    """Such as `Premiekapitaal` and `Beleggingsrekening`, which are no premium and no bank account."""
    is_saved = words.has("savings", "capital") or (words.has("accrued") and words.has("pension"))
    return is_saved and words.has("aside", "cost", "count") and not words.has("number", "pay", "date")


def _is_date_of_the_cover(words: Words) -> bool:
    """`Einddatum polis` may end a pension, as `Einddatum dienstverband` does not."""
    is_of_cover = not _COVERS.isdisjoint(words.spelled) and not _names_a_pension(words) and not words.has("aside")
    return is_of_cover and (words.has("end") or (words.has("start") and words.has("date")))


def kind_meaning(code: str) -> Meaning | Doubt:
    """In a column of kinds, `partner` is short for partner pension."""
    if code.lower() in PENSION_ROLES:
        return Meaning(code.lower())
    words = read_words(code)
    if not words.has(*KINDS, *_MONEY):
        return Doubt(_("it is no known kind of pension"))
    return _amount(replace(words, ideas=words.ideas | {"pension"}) if words.has(*KINDS) else words, "pension")


def accrued_twin(header: str) -> str | None:
    """The role of the accrued pension of which this header names a projection or an earlier value."""
    words = read_words(header)
    meaning = _amount(Words(words.ideas & {*_OF_A_PENSION, "capital"}, (), ()), "pension")
    return meaning.role if isinstance(meaning, Meaning) else None


def id_rank(header: str) -> int:
    """Lower for a header that more surely names a person, and not a row or a policy."""
    words = read_words(header)
    if header.lower() == "id":
        return 0
    if words.has("policy"):
        return 5
    if words.has("member") and words.has("number"):
        return 2 if re.search("rel|pers", header.lower()) else 1
    return 3 if words.has("member") else 4


def _names_a_pension(words: Words) -> bool:
    return (words.has(*KINDS, "accrued") and words.has("pension", "amount")) or words.has("compound")


def _personal_role(words: Words) -> str | None:
    whose = ("ex_partner_" if words.has("special") else "partner_") if words.has("partner") else ""
    about = ("partner", "special") if whose else ("member", "staff")
    if words.has("birth") and words.only("birth", "date", *about):
        return f"{whose}birth_date"
    if words.has("birth") and not whose:
        for part in ("year", "month"):
            if words.has(part) and words.only("birth", part, *about):
                return f"birth_{part}"
    if words.has("age") and words.only("age", "year", "reference", "date", *about):
        return f"{whose}age" if words.has("reference") or not words.has("date") else None
    if words.has("sex") and words.only("sex", "code", *about) and whose != "ex_partner_":
        return f"{whose}sex"
    if words.has("marital") and words.only("marital", "status", "reference", "code", "member"):
        return "marital_status"
    if words.has("partner") and words.has("code", "status") and words.only("partner", "code", "status"):
        return "marital_status"
    if words.has("status") and words.only("status", "member", "code", "reference", "date"):
        return "status" if words.has("reference") or not words.has("date") else None
    if words.has("sort") and words.has("member") and words.only("sort", "member", "code"):
        return "status"
    if words.has("count") and words.only("count", "member"):
        return "count"
    if words.has("member", "number", "policy") and words.only("member", "number", "policy"):
        return "id"
    if words.has("reference") and words.has("date") and words.only("reference", "date"):
        return "reference_date"
    return None


def _circumstance(words: Words) -> Doubt | None:
    """Something that changes a pension, and for which there is no role."""
    if words.has("pay", "context", "staff") or _names_a_pension(words):
        return None
    if words.has("death"):
        return HAS_DIED
    if words.has("event"):
        return Doubt(_("it may say that a pension has been changed or has lapsed"))
    if words.has("duration") or (words.has("end") and words.has("year") and words.only("end", "year")):
        return _DURATION
    if words.has("count") and words.has("unit"):
        return _DURATION
    is_of_another = words.has("partner", "survivor", "difference") or (
        words.has("birth") and words.has("date") and _is_of_a_stranger(words)
    )
    if is_of_another and words.has("birth", "age", "sex") and not words.has("pension", "start", "end"):
        return ABOUT_PARTNER
    if (words.has("single") or (words.has("partner") and words.has("unit"))) and not words.has("pension", "date"):
        return ABOUT_HAVING_A_PARTNER
    if words.ideas and words.only("in_payment", "code", "pension"):
        return HAS_STARTED if words.has("in_payment") and not words.has("pension") else None
    return _DURATION if words.has("temporary") and words.only("temporary", "code") else None


def _is_of_a_stranger(words: Words) -> bool:
    """Such as `Geboortedatum begunstigde`, but not that of a child."""
    return any(not re.search("child|jongste|oudste|youngest|eldest", word) for word in words.unknown)


def _beside_the_pension(words: Words) -> Meaning | None:
    """`Pensioenregeling` holds no amount, but `Pensioen regeling B` and `AOW-hiaat` may."""
    return None if words.has(*_MONEY, "extra", "temporary") and not words.has("pay", "date", "age") else UNUSED


def _is_amount_with_period(words: Words) -> bool:
    """Such as `OP vanaf 65`, `OP pensioenleeftijd 67` or `OP t/m 2017`."""
    is_age = any(_YOUNGEST_START <= number <= _OLDEST_END or words.has("orphan") for number in words.numbers)
    is_year = any(number >= _FIRST_YEAR for number in words.numbers) and not words.has("age")
    is_from = is_age and words.has("pension") and not {"vanaf", "from"}.isdisjoint(words.spelled)
    return (is_from or ((is_age or is_year) and _names_a_pension(words))) and not words.has("date")


def _start_or_end(words: Words) -> Meaning | Doubt | None:
    if not words.has("start", "end", "pension", "old_age"):
        return None
    if not words.only("age", "date", "start", "end", "year", "month", *_OF_A_PENSION, *_OWN * words.has("pension")):
        is_about_pension = words.has("pension", "amount")
        return Doubt(_("it may be the start or end of a pension")) if is_about_pension else None
    if not words.has("age", "date") and not words.has("pension", "amount"):
        return None
    kind = _pension_role(words) if words.has(*KINDS) else None
    of = kind.role if isinstance(kind, Meaning) else None
    if words.has("end"):
        return Meaning("end_age" if words.has("age") else "end_date", of=of)
    # The pension age of the old-age pension is the member's, which other kinds fall back on.
    of = None if of == "pension" else of
    if not words.has("age"):
        return Meaning("pension_date", of=of)
    return Meaning("pension_age_months" if words.has("month") and not words.has("year") else "pension_age", of=of)


def _amount(words: Words, plain: str = "amount") -> Meaning | Doubt:
    if words.has("not_accrued"):
        return NOT_ACCRUED
    if not is_clear(words):
        return Doubt(_("it is in another unit than euros or cents per year, quarter or month"))
    unit = unit_in(words)
    for idea, role in (("shift", "shift"), ("guarantee", "guarantee"), ("compensation", "compensation")):
        if words.has(idea):
            is_plain = words.only(idea, "value", "amount", "capital", "cents", "thousands")
            return Meaning(role, unit=unit) if is_plain else _UNKNOWN_AMOUNT
    if words.has("capital"):
        is_plain = words.only("capital", "pension", "accrued", "value", "cents", "thousands")
        return Meaning("dc_capital", unit=unit) if is_plain else _UNKNOWN_AMOUNT
    if not words.only(*_OF_A_PENSION, *UNIT_IDEAS, "total", "age", "start", "end", *_OWN):
        return _UNKNOWN_AMOUNT
    meaning = _pension_role(words, plain)
    return _with_ages(replace(meaning, unit=unit), words) if isinstance(meaning, Meaning) else meaning


def _pension_role(words: Words, plain: str = "pension") -> Meaning | Doubt:
    latent, paid = words.has("latent"), words.has("in_payment")
    families = [words.has("partner", "survivor"), words.has("orphan"), words.has("disability"), words.has("old_age")]
    if (latent and paid) or (sum(families) > 1 and not (words.has("survivor") and families == [1, 1, 0, 0])):
        return _UNKNOWN_AMOUNT
    if words.has("orphan"):
        role = "latent_orphan_pension" if latent else "orphan_pension_in_payment" if paid else "orphan_pension"
        return (ByStatus if role == "orphan_pension" else Meaning)(role)
    if words.has("partner", "survivor"):
        if words.has("temporary"):
            return Doubt(_("a temporary partner pension is valued only in payment, with its end age"))
        if paid or words.has("special"):
            return Meaning("survivor_pension" if paid else "special_partner_pension")
        if latent:
            return Meaning("latent_partner_pension")
        return (ByStatus if words.has("survivor") and not words.has("accrued") else Meaning)("partner_pension")
    if words.has("special") or (latent and not words.has("old_age")):
        return _UNKNOWN_AMOUNT
    if words.has("disability"):
        return _UNKNOWN_AMOUNT if latent else (Meaning if paid else ByStatus)("disability_pension")
    if paid:
        return ByStatus("temporary_pension" if words.has("temporary") else "pension")
    return Meaning("temporary_pension" if words.has("temporary") else "pension" if words.has("old_age") else plain)


def is_scheme_age(words: Words) -> bool:
    """`PP65` is the partner pension that was accrued along with `OP65`."""
    return len(words.numbers) == 1 and words.numbers[0] in range(60, 69) and not words.has("start", "end")


def _with_ages(meaning: Meaning, words: Words) -> Meaning | Doubt:
    """`OP65` starts at 65 and `TOP 62-67` ends at 67. A calendar year or a serial number is no age."""
    ages = [number for number in words.numbers if 10 <= number < _FIRST_YEAR]
    if not ages:
        return meaning
    if "orphan" in meaning.role and len(ages) == 1 and ages[0] <= 40:
        return replace(meaning, end_age=ages[0])
    if is_scheme_age(words) and meaning.role.endswith("partner_pension"):
        return meaning
    if all(_YOUNGEST_START <= age <= _OLDEST_END for age in ages) and min(words.numbers) >= min(ages):
        is_own = meaning.role in ("pension", "amount", "temporary_pension")
        if is_own and len(ages) == 2 and ages[0] < ages[1]:
            return replace(meaning, role="temporary_pension", pension_age=ages[0], end_age=ages[1])
        if len(ages) == 1 and (meaning.role == "disability_pension" or (is_own and words.has("end"))):
            return replace(meaning, role="temporary_pension" if is_own else meaning.role, end_age=ages[0])
        if len(ages) == 1 and is_own and (meaning.role != "temporary_pension" or words.has("start")):
            return replace(meaning, role=meaning.role.replace("amount", "pension"), pension_age=ages[0])
    return Doubt(_("it is not clear what the number in it means"))

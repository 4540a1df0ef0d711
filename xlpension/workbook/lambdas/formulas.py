"""The LAMBDAs. Their arguments and the allowed values come from the declarations of the Python functions.

Each WK_ function checks its arguments and hands them to the xlp_ functions, which hold the mathematics of
`model.waarderingskader`. A fund travels as one table, with a row for each age: age, members, entitlement, and 1 if
retired. Single numbers go through SUM, MIN or MAX, since SEQUENCE does not take an array of one cell for a number.
"""

from collections.abc import Iterable

from xlpension.functions.declaration import Function
from xlpension.functions.headers import without_headers
from xlpension.functions.topics import waarderingskader as wk
from xlpension.model.parameters import Parameter
from xlpension.model.waarderingskader import inputs
from xlpension.workbook.lambdas.stored_form import Lambda

_REFUSED = "#VALUE!"
_SCALARS = {each.name: each for each in (*inputs.SETTINGS, inputs.ALPHA)}
_FUND_AGES = (inputs.PENSION_AGE, inputs.LAST_AGE, inputs.YOUNGEST_AGE)
_FUND_ARGUMENTS = tuple(argument.name for argument in wk.FUND)


def _bounds(parameter: Parameter) -> str:
    return f"{parameter.low:.15g},{parameter.high:.15g},{str(parameter.whole).upper()}"


def _checked(parameter: Parameter) -> str:
    if parameter.exclusive:
        return f"xlp_between({parameter.name},{parameter.low:.15g},{parameter.high:.15g})"
    return f"xlp_number({parameter.name},{_bounds(parameter)})"


def _or_default(name: str, default: object, otherwise: str) -> str:
    return f'IF(AND({name}=""),{default},{otherwise})'


def _unless_refused(names: Iterable[str], result: str) -> str:
    """One error value for the whole result, also where it does not depend on the bad argument."""
    return f"IF(ISERROR(SUM({','.join(names)})),{_REFUSED},{result})"


_CHECKS = (
    # For MAP, since IronCalc's ISNUMBER takes no list.
    Lambda("xlp_is_number", ("given",), {}, "ISNUMBER(given)"),
    Lambda(
        "xlp_numbers",
        ("given", "low", "high", "is_whole"),
        {"is_list": 'AND(MAP(given,xlp_is_number),given<>"",MIN(ROWS(given),COLUMNS(given))=1)'},
        "IF(is_list,IF(AND(MIN(given)>=low,MAX(given)<=high,OR(NOT(is_whole),AND(given=INT(given)))),"
        f"TOCOL(given),{_REFUSED}),{_REFUSED})",
    ),
    Lambda(
        "xlp_number",
        ("given", "low", "high", "is_whole"),
        {},
        f"IF(ROWS(given)*COLUMNS(given)=1,SUM(xlp_numbers(given,low,high,is_whole)),{_REFUSED})",
    ),
    Lambda(
        "xlp_between",
        ("given", "low", "high"),
        {"found": "xlp_number(given,low,high,FALSE)"},
        f"IF(AND(found>low,found<high),found,{_REFUSED})",
    ),
    Lambda(
        "xlp_fund",
        _FUND_ARGUMENTS,
        {
            **{
                name: _or_default(age.name, age.default, _checked(age))
                for name, age in zip(("retiring", "oldest", "youngest"), _FUND_AGES, strict=True)
            },
            "age": "SEQUENCE(oldest-youngest+1,1,youngest)",
            "members": f"xlp_numbers(counts,{_bounds(inputs.COUNT)})",
            "accrued": "IF(age<retiring,(age-youngest)/MAX(retiring-youngest,1),1)",
            "pension": _or_default(
                "entitlements",
                f"{inputs.ENTITLEMENT.default}*accrued",
                f"xlp_numbers(entitlements,{_bounds(inputs.ENTITLEMENT)})",
            ),
        },
        "IF(AND(youngest<=retiring,retiring<=oldest,ROWS(members)=ROWS(age),ROWS(pension)=ROWS(age)),"
        f"HSTACK(age,members,pension,IF(age>=retiring,1,0)),{_REFUSED})",
    ),
    Lambda(
        "xlp_horizons",
        ("fund", "given"),
        {},
        _or_default("given", "SEQUENCE(SUM(CHOOSECOLS(fund,4)),1,0)", "xlp_numbers(given,0,ROWS(fund)-1,TRUE)"),
    ),
)

_MATHEMATICS = (
    Lambda("xlp_q", ("h", "N"), {}, "IF(h<N,h/N,1)"),
    # ln(1 + x), without losing the digits of a small x. At F near 100%, y(h) is divided by it.
    Lambda("xlp_log", ("x",), {"u": "1+x"}, "IF(u=1,x,LN(u)*x/(u-1))"),
    # 1 where an age (across) is paid at a horizon (down).
    Lambda(
        "xlp_paid",
        ("fund", "h", "age"),
        {"oldest": "MAX(CHOOSECOLS(fund,1))", "age_then": "h+TRANSPOSE(age)"},
        "(age_then>oldest-SUM(CHOOSECOLS(fund,4)))*(age_then<=oldest)",
    ),
    Lambda(
        "xlp_capacity",
        ("fund", "N", "r"),
        {
            "h": "SEQUENCE(ROWS(fund),1,0)",
            "payments": "MMULT(xlp_paid(fund,h,CHOOSECOLS(fund,1)),CHOOSECOLS(fund,2)*CHOOSECOLS(fund,3))",
            "worth": "payments*EXP(-r*h)",
            "spread": "SUM(worth*xlp_q(h,N))",
        },
        f"IF(spread>0,spread/SUM(worth),{_REFUSED})",
    ),
    Lambda(
        "xlp_cut",
        ("fund", "N", "r", "F"),
        {"cut": "(1-F)/xlp_capacity(fund,N,r)"},
        f"IF(cut*xlp_q(ROWS(fund)-1,N)<1,cut,{_REFUSED})",
    ),
    # ln(g(h)^y(h)), with g(h) = 1 - q(h)x(0); see `design_payout`.
    Lambda(
        "xlp_level",
        ("h", "N", "r", "cut", "b"),
        {"first_loss": "cut/N+(EXP(b)-1)*EXP(r)"},
        f"IF(first_loss<1,(h>0)*(xlp_log(-IF(h=1,first_loss,xlp_q(h,N)*cut))-b),{_REFUSED})",
    ),
    # W0(h)·exp(h·drift + √h·shock), horizons down and ages across.
    Lambda(
        "xlp_benefits",
        ("fund", "N", "r", "cut", "b", "drift", "shock", "horizons", "ages"),
        {
            "youngest": "MIN(CHOOSECOLS(fund,1))",
            "oldest": "MAX(CHOOSECOLS(fund,1))",
            "retired": "SUM(CHOOSECOLS(fund,4))",
            "age": _or_default(
                "ages", "SEQUENCE(retired,1,oldest-retired+1)", "xlp_numbers(ages,youngest,oldest,TRUE)"
            ),
            "h": _or_default("horizons", "SEQUENCE(MAX(retired,oldest-MIN(age)+1),1,0)", "xlp_horizons(fund,horizons)"),
            "ahead": "SEQUENCE(ROWS(fund),1,0)",
            "is_paid": "xlp_paid(fund,ahead,age)",
            "pension": "MMULT(TRANSPOSE(CHOOSECOLS(fund,3)),1*(CHOOSECOLS(fund,1)=TRANSPOSE(age)))",
            "capital": "pension*MMULT(TRANSPOSE((1-xlp_q(ahead,N)*cut)*EXP(-r*ahead)),is_paid)",
            "annuity": "MMULT(TRANSPOSE(EXP(xlp_level(ahead,N,r,cut,b)-r*ahead)),is_paid)",
            "benefit": "EXP(xlp_level(h,N,r,cut,b)+h*(drift-r)+SQRT(h)*shock)*(capital/annuity)",
            "is_shown": "xlp_paid(fund,h,age)",
        },
        _unless_refused(["benefit"], f'IF(SUM(is_shown)=0,{_REFUSED},IF(is_shown=1,benefit,""))'),
    ),
)


def _declared(function: Function, result: str, **steps: str) -> Lambda:
    """In `steps` and `result`, a name that ends in _ is that argument after its check."""
    names = [argument.name for argument in function.arguments]
    optional = tuple(argument.name for argument in function.arguments if argument.optional)
    given = {name: f'IF(ISOMITTED({name}),"",{name})' if name in optional else name for name in names}
    checked = {f"{name}_": _checked(_SCALARS[name]) for name in names if name in _SCALARS}
    checked["fund"] = f"xlp_fund({','.join(given[name] for name in _FUND_ARGUMENTS)})"
    lists = {f"{name}_": given[name] for name in optional if name not in _FUND_ARGUMENTS}
    required = tuple(name for name in names if name not in optional)
    return Lambda(function.name, required, checked | lists | steps, result, optional)


_CUT = "xlp_cut(fund,N_,r_,F_)"
_BY_HORIZON = {"cut": _CUT, "h": "xlp_horizons(fund,horizons_)", "level": "xlp_level(h,N_,r_,cut,b_)"}
_DALING = "level/IF(h>0,h,1)"

PUBLIC = {
    without_headers(function): _declared(
        without_headers(function), _unless_refused(["answer"], "answer"), **steps, answer=answer
    )
    for function, steps, answer in (
        (wk.cut, {}, _CUT),
        (wk.recovery_capacity, {}, "xlp_capacity(fund,N_,r_)"),
        (wk.projection_rate, _BY_HORIZON, f"r_-{_DALING}"),
        (wk.vaste_daling, _BY_HORIZON, f"0-{_DALING}"),
        (
            wk.exponent,
            _BY_HORIZON,
            _unless_refused(
                ["level"],
                f"IF(AND(cut=0,b_<>0),{_REFUSED},IF(h*b_=0,1,level/xlp_log(-xlp_q(h,N_)*cut)))",
            ),
        ),
        (wk.expected, {}, f"xlp_benefits(fund,N_,r_,{_CUT},b_,r_+w_*premium_,0,horizons_,ages_)"),
        (
            wk.quantile,
            {"risk": "w_*sigma_", "drift": "r_+w_*premium_-risk^2/2"},
            f"xlp_benefits(fund,N_,r_,{_CUT},b_,drift,NORM.S.INV(alpha_)*risk,horizons_,ages_)",
        ),
    )
}
ALL = (*PUBLIC.values(), *_CHECKS, *_MATHEMATICS)

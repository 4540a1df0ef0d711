"""An example of each worksheet function, for the reference. Its result follows from the method, not from the code."""

from typing import NamedTuple

RANGES = {"counts": [100.0] * 63, "deaths": [0.0] * 69 + [1.0]}
"""The defined names that the formulas use."""


class Example(NamedTuple):
    """`result` is rounded, and written as Excel writes a constant."""

    formula: str
    result: str
    remark: str = ""


_TWO_MEMBERS = '10, 107%, {67; 68}, {1000; 1000}, {67; 67}, 0%, deaths, , , , , , , , {"advance", "payments"}'
_DIAGONAL = "{{{0},0,0,0; 0,{0},0,0; 0,0,{0},0; 0,0,0,{0}}}"

_WAARDERINGSKADER = (
    Example("WK_X0(10, 1%, 95%, counts)", "0.0624702", "A deficit of 5% takes a cut of 5%/0.80038."),
    Example("WK_LAMBDA(10, 1%, counts)", "0.8003820"),
    Example("WK_A0(10, 1%, 95%, 0%, counts, , {1; 10})", "{0.0162666; 0.0164507}", "That is 1% − ln(1 − q(h)·x(0))/h."),
    Example("WK_Y(10, 1%, 95%, 2%, counts, , {1; 2})", "{7.502136; 2.590743}", "Without an opslag y(h) is 1."),
    Example(
        "WK_EXPECTED(10, 4%, 35%, 1%, 95%, 0%, counts, , {0; 1}, {67, 87})",
        '{100.000, 100.000; 100.776, ""}',
        "Next year it is 100 × (1 − x(0)/10) × exp(35% × 4%), and nothing is paid after age 87.",
    ),
    Example(
        "WK_QUANTILE(10, 4%, 35%, 20%, 1%, 95%, 0%, 5%, counts, , {0; 1}, 67)",
        "{100.000; 89.596}",
        "With w·σ = 7%, next year's is 100.776 × exp(−7%²/2 − 1.64485 × 7%).",
    ),
    Example(
        "WK_VD(10, 1%, 95%, 2%, counts, , {1; 2})", "{0.0470130; 0.0162864}", "Next year's benefit pays for the opslag."
    ),
    Example(
        'INDEX(WK_OTHER_PAYOUT(10, 4%, 35%, 20%, 1%, 95%, 2%, "by horizon", counts, , 1), 1, 21)',
        "102.020",
        "With redistribution the oldest age gets 100 × exp(2%) too.",
    ),
    Example("WK_Q(10, {0; 1; 15})", "{0; 0.1; 1}"),
    Example(
        "INDEX(WK_CAPITAL(10, 1%, 95%, counts), 62, 0)",
        "{199.005, 198.386, -0.003108}",
        "Row 62 is age 86, with two payments left.",
    ),
    Example("WK_CHANGE(10, 1%, {0.95; 1}, 86, counts)", "{-0.003108; 0}", "A column of F gives a column."),
    Example("WK_A0_APPROX(10, 1%, 95%, counts, , {1; 20})", "{0.0162470; 0.0131235}"),
    Example("WK_DECLINE(10, 1%, 95%, 0%, counts, , {1; 11})", "{0.0062666; 0}", "After N years the cut is complete."),
    Example("WK_CAP(4%, 50%)", "0.014"),
    Example("WK_CAP_BREACH(10, 4%, 35%, 1%, 95%, 2%, counts, , {1; 2; 3})", "{1; 1; 0}", "The cap is 1.4%."),
    Example("WK_W0(10, 1%, 95%, 0%, counts, , {0; 1}, 86)", "{100.000; 98.386}", "Together they are the capital."),
    Example("INDEX(WK_FIRST_BENEFIT(10, 1%, 95%, 2%, counts), 43)", "102.020", "At age 67 it is 100 × exp(2%)."),
    Example(
        "INDEX(WK_FAN(10, 4%, 35%, 20%, 1%, 95%, 0%, 5%, 95%, 67, counts), 2, 0)",
        "{89.596, 100.776, 112.797}",
        "Row 2 is the benefit at age 68.",
    ),
    Example("INDEX(WK_CONSTANT_VD(10, 1%, 95%, 0%, counts), 62)", "0.0062666", "At age 86 it equals vd(1)."),
    Example(
        "INDEX(WK_INCOME_JUMP(10, 1%, 95%, 0%, counts), 62)",
        "-0.003108",
        "Without a vaste daling the benefit changes as the capital does.",
    ),
    Example(
        "WK_STATUS(2.5, 4%, 35%, 20%, 1%, 95%, 0%, 5%, 95%, 67, 0%, counts)",
        '"N (spreading period) is 2.5; it must be a whole number from 1 to 100"',
    ),
)

_STANDARD_RULE = (
    Example("WK_RULE_Q(10, {0; 0.5; 1; 20})", "{0; 0.1; 0.2; 1}"),
    Example("WK_DISCOUNT(2%, {1; 2})", "{0.980392; 0.961169}"),
    Example(
        'WK_ANNUITY({67; 68}, 67, 2%, deaths, , , , , "advance")',
        "{2.941561; 1.980392}",
        "These are three and two payments.",
    ),
    Example(
        f"WK_RULE_X({_TWO_MEMBERS})",
        "0.5",
        "Two members have provisions of 3,000 and 2,000, or 500 and 200 weighted by q. The surplus is 350.",
    ),
    Example(f"INDEX(WK_RULE_CAPITAL({_TWO_MEMBERS}), 0, 2)", "{3250; 2100}", "That is 3,000 + 0.5 × 500, and so on."),
    Example(f"INDEX(WK_RULE_PERSONAL({_TWO_MEMBERS}), 0, 1)", "{3250; 2100}", "All of it comes from the rule."),
    Example(f"WK_RULE_SHIFT({_TWO_MEMBERS})", "{0; 0}", "Nobody is given a shift, and nothing is caught up."),
    Example(f"INDEX(WK_RULE_BALANCE({_TWO_MEMBERS}), 1)", "5350", "The assets are 107% of 5,000."),
    Example(f"INDEX(WK_RULE_COHORTS({_TWO_MEMBERS}), 10, 0)", "{2, 5000, 5350, 1.07}", "Row 10 is ages 65 to 69."),
    Example(
        f"INDEX(WK_RULE_LIMITS({_TWO_MEMBERS}), 3, 0)",
        '{"met", 1.07, 0.9, "Pw 150o(1)"}',
        "Row 3 asks for a funding ratio of at least 90%.",
    ),
    Example(
        f"INDEX(WK_RULE_NOTES({_TWO_MEMBERS}), 1)",
        '"The minimum own funds were not given and are taken as 0; give own_funds (minimum own funds)"',
    ),
    Example(
        f"WK_RULE_TRACE(2, {_TWO_MEMBERS}, 2)",
        "{68, 1, 1000, 1, 0, 1000, 1000; 69, 1, 1000, 1, 0.2, 1000, 1100}",
    ),
)

_COLLECTIVE = (
    Example(
        "WK_POOL_CAPITAL(2, 50%, 0%, 4%, 67, 1000, deaths)",
        "{504.950, 1; 495.050, 1}",
        "With X = 1% and 2%, that is 510/1.01 and 510/(1.01 × 1.02).",
    ),
    Example("WK_POOL_BENEFIT(2, 50%, 0%, 4%, 67, 1000, deaths)", "510"),
    Example("WK_POOL_LAMBDA(2, {1; 1; 2})", "0.875"),
    Example("WK_POOL_DURATION(2, {1; 1; 2})", "1.75"),
    Example("WK_POOL_Z(2, 0%, -17.5%, {1; 1; 2})", "{-0.1; -0.2; -0.2}"),
    Example("WK_POOL_X(2, 50%, 4%, , , 3)", "{0.01; 0.02; 0.02}"),
    Example("WK_POOL_CAPS(2, 30%, 4%, 0.8, 2)", "{0.0096, 0.006; 0.0096, 0.012}"),
    Example(
        "INDEX(WK_POOL_AGES(2, 50%, 0%, 4%, 0.8, {67; 68}, deaths), 0, 1)",
        "{0.747525; 0.5}",
        "At age 68 one payment is left, whose q is 0.5.",
    ),
    Example("WK_POOL_MOMENTS(1, 50%, 4%, 20%, , , 1)", "{1, 0.098039}", "The deviation is 50% × 20%/1.02."),
)

_CONTRACTS = (
    Example(
        "WK_EG_PURCHASE(66, 67, 67, 0%, 2%, 0%)",
        "{0.980392, 0.980392}",
        "One payment next year costs 1, and its indexation 0.02.",
    ),
    Example("WK_FLEX_ANNUITY({67; 68}, 67, 69, 2%)", "{2.941561; 1.980392}"),
    Example("WK_FLEX_SPREAD(67, 67, 87, 2%, 1, -10%)", "-0.1", "With N = 1 the whole shock is taken at once."),
    Example("WK_GUARANTEE_AMOUNT(2%, 2)", "2.0604", "That is 1.02² + 1.02."),
    Example(
        "WK_GUARANTEE_PRICE(0%, 100%, 20%, 2%, 1)",
        "0.173491",
        "For one year, g is the Black–Scholes price of a put with strike 1 on the 1 − g that is invested.",
    ),
    Example("WK_FLEX_EQUITY({30; 55; 70}, 35%, {45; 65}, {0.8; 0.4})", "{0.8; 0.6; 0.4}"),
)

_FUNDS = (
    Example(
        "WK_DELAYED_PATH(20%, 0%, 50%, 0%, 100%, , 2)",
        "{100, 100, 0, 0, 100; 120, 100, 20, 0.1667, 100; 144, 110, 34, 0.2361, 110}",
        "Half of the first year's surplus is granted a year later.",
    ),
    Example("WK_DELAYED_EQUILIBRIUM(4%, 2%, 8%)", "{0.2; 1.25; 0.903846; 1; 6.856}"),
    Example(
        "INDEX(WK_DELAYED_MOMENTS(0%, 0%, 50%, 0%, 100%, 10%, , 2), 3, 0)",
        "{100, 14.177, 100, 5, 0, 11.225, 100, 5}",
        "Row 3 is year 2.",
    ),
    Example("WK_RAM_I0(0%, 2%, 4%, 20%)", "0.0198026", "Without equity it is ln 1.02."),
    Example("WK_RAM_THETA(20%, 2%)", "0.904837"),
    Example("WK_RAM_INDEXATION(20%, 90%, 99%)", "0.019062"),
    Example("WK_RAM_BENEFIT(300, 0%, 3)", "100"),
    Example(
        "WK_RAM_START(0%, 20%, 2, 1, 0%)", "{0.6; 0.4; 0.4}", "Two years of saving 20% pay for one year's pension."
    ),
    Example("INDEX(WK_RAM_IMPULSE(20%, 2%), 1, 1)", "0.2", "At book value, alpha of the shock is passed on at once."),
    Example(
        f"INDEX(WK_VAR_MOMENTS({{0; 0; 0; 0}}, {_DIAGONAL.format(0.6)}, {_DIAGONAL.format(0.04)}), 1, 0)",
        "{0.031743, 0.25}",
        "The variance is 0.04/(1 − 0.6²), and the mean exp(0.25²/2) − 1.",
    ),
    Example('WK_SIMULATION_STATUS("ram", "alpha", 20%)', '"OK"'),
)

EXAMPLES = {
    each.formula.removeprefix("INDEX(").partition("(")[0]: each
    for each in (*_WAARDERINGSKADER, *_STANDARD_RULE, *_COLLECTIVE, *_CONTRACTS, *_FUNDS)
}
"""By the name of the function."""

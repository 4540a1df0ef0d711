"""Small funds and hand-made paths for the tests of the transition."""

import datetime as dt
from dataclasses import replace

import numpy as np

from xlpension.model.cp2022.bonds import Bonds
from xlpension.model.cp2022.generator import BUILT_IN, generated_paths
from xlpension.model.cp2022.paths import Paths
from xlpension.model.mortality import synthetic_table
from xlpension.model.standard_rule.members import ACTIVE, DEFERRED, ORPHAN, PARTNER, RETIRED, Members
from xlpension.model.standard_rule.rights import Basis, Entitlements
from xlpension.model.standard_rule.rule import apply_rule
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.transition import plan as planning
from xlpension.model.transition.cohorts import Cohorts
from xlpension.model.transition.life_cycle import DEFAULT, LifeCycle
from xlpension.model.transition.population import population_of
from xlpension.model.transition.study import Study

DATE = dt.date(2027, 1, 1)
HEDGED = LifeCycle([0], [0], [1])
_ROWS = (
    # age, pension, pension age, end age, partner pension, number, status, pension base
    (27.5, 900, 68, 151, 600, 200, ACTIVE, 25_000),
    (45, 9_000, 68, 151, 6_000, 150, ACTIVE, 40_000),
    (63.25, 20_000, 67, 151, 14_000, 100, ACTIVE, 45_000),
    (52, 4_000, 68, 151, 2_000, 120, DEFERRED, 0),
    (70, 18_000, 67, 151, 9_000, 90, RETIRED, 0),
    (88, 12_000, 65, 151, 0, 40, RETIRED, 0),
    (76, 7_000, 76, 151, 0, 30, PARTNER, 0),
    (19, 2_000, 19, 25, 0, 5, ORPHAN, 0),
)


def small_fund(is_open=False):
    age, pension, start, end, partner, count, status, base = np.array(_ROWS).T
    return Members(
        age, pension, start, end, partner, count=count, status=status, pension_base=base if is_open else None
    )


def study_of(members=None, life_cycle=DEFAULT, workers=1, **settings):
    """`settings` are those of `Terms` and of `Plan`."""
    settings = {"F": 1.2, "scenarios": 200, "contract": "solidarity", "own_funds": 0} | settings
    names = {each.name for each in planning.SETTINGS}
    plan = planning.Plan(**{name: value for name, value in settings.items() if name in names})
    terms = Terms(male_share=0.5, **{name: value for name, value in settings.items() if name not in names})
    rights = Entitlements(members or small_fund(), Basis.of(synthetic_table(), DATE.year, terms), terms.payments)
    cohorts = Cohorts.of(apply_rule(rights, BUILT_IN.curve, terms), DATE)
    q_paths, p_paths = (generated_paths(measure, plan.scenarios, plan.years, plan.seed) for measure in "qp")
    return Study(population_of(cohorts, plan), DATE, plan, life_cycle, q_paths, p_paths, workers)


def on_one_path(study, excess=(), inflation=0.0, measure="p"):
    """Rates follow today's forwards, and equity earns them plus `excess` in the first years."""
    years, source = study.plan.years, study.p_paths
    logs = np.lib.stride_tricks.sliding_window_view(source.log_prices, source.bonds.longest + 1)
    bonds = Bonds(logs - logs[:, :1], np.zeros_like(source.bonds.psi))
    equity = np.expm1(-bonds.phi[:years, 1]) + np.pad(np.array(excess, float), (0, years - len(excess)))
    prices = np.full((years, 1), inflation)
    paths = Paths(np.zeros((years + 1, 3, 1)), equity[:, None], prices, prices, None)
    projection = study.projection
    return projection.walk(projection.market(replace(source, bonds=bonds, measure=measure)), paths)


def benefits(study, paths, bond_cost=0):
    """By contract, year, account and path."""
    old, new = [], []
    for year, ftk, scheme in study.projection.walk(study.projection.market(study.q_paths, 0, bond_cost), paths):
        units = scheme.benefit_units.copy()
        units[year.working] = scheme.units[year.working]
        old.append(ftk.benefit_units * year.payment[:, None])
        new.append(units * year.payment[:, None])
    return np.array([old[:-1], new[:-1]])


def pensioners(**settings):
    members = Members(np.array([70.0]), np.array([1e4]), np.array([67.0]), status=np.array([RETIRED]))
    return study_of(members, **{"years": 30} | settings)

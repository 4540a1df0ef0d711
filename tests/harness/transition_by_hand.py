"""Both contracts on one path in plain loops, step by step as docs/methods/transition.md has them.

This shares no arithmetic with the product. Each function returns the benefits by year and account.
"""

import math
import operator

from scipy.optimize import brentq


class OnePath:
    def __init__(self, accounts, source, paths, index, bond_cost=0.0, real_wage_growth=0.0):
        self.bond_cost, self.real_wage_growth = bond_cost, real_wage_growth
        self._values = {}
        self.flows = accounts.flows.tolist()
        self.equity, self.inflation = paths.equity[:, index].tolist(), paths.inflation[:, index].tolist()
        phi, psi = source.bonds
        self.bonds = [[math.exp(x) for x in phi[t] + psi @ paths.states[t, :, index]] for t in range(len(phi))]

    def due(self, account, year):
        return self.flows[account][year] if year < len(self.flows[account]) else 0.0

    def annuity(self, account, year, margin=0.0, factors=(1.0,)):
        """`factors` multiply the payments of this and the next years; the last continues."""
        if (key := (account, year, margin)) not in self._values:
            pairs = enumerate(zip(self.flows[account][year:], self.bonds[year], strict=False))
            self._values[key] = [k * p * math.exp(-margin * h) for h, (k, p) in pairs]
        values = self._values[key]
        return sum(map(operator.mul, values, factors)) + factors[-1] * sum(values[len(factors) :])

    def cash(self, year):
        return 1 / self.bonds[year][1] - 1

    def wage(self, year):
        return math.prod((1 + rate) * (1 + self.real_wage_growth) for rate in self.inflation[:year])


def _at(table, account, year):
    return float(table[account, year]) if year < table.shape[1] else 0.0


def old_benefits(accounts, path, plan, assets, arrears=None, is_employed=None):
    """`arrears` and `is_employed` are by account."""
    everyone = range(len(accounts))
    b = [float(each) for each in accounts.is_accrued]
    full, benefits = [b[a] * (1 + (arrears[a] if arrears else plan.old_arrears)) for a in everyone], []
    above = [1.0] * 400  # By year: how far benefits lie above their level after all cuts.

    def provision(units, year):
        return sum(units[a] * path.annuity(a, year, 0, above[year : year + 11]) for a in everyone)

    def aim(a, year, inflation):
        in_service = is_employed and is_employed[a] and year < accounts.retires[a]
        follows = (plan.old_indexation_active if in_service else None) or plan.old_indexation
        return max((1 + inflation) * (1 + path.real_wage_growth) - 1 if follows == "wages" else inflation, 0)

    below = plan.years_below_minimum + 1 if assets / provision(b, 0) < plan.minimum_funding else 0
    for t in range(plan.years):
        opening = assets / provision(b, t)
        contribution = sum(plan.old_contribution_rate * _at(accounts.base, a, t) * path.wage(t) for a in everyone)
        for a, accrual in enumerate(_accrual(accounts, path, plan, contribution, t)):
            b[a], full[a] = b[a] + accrual, full[a] + accrual
        benefits.append([b[a] * above[t] * path.due(a, t) for a in everyone])
        assets += contribution - sum(benefits[-1])
        before, v, cash = provision(b, t) - sum(benefits[-1]), provision(b, t + 1), path.cash(t)
        assets *= 1 + cash + plan.old_equity * (path.equity[t] - cash) - (1 - plan.old_equity) * path.bond_cost
        assets += plan.old_hedge * before * (v / before - 1 - cash)
        funding, policy = assets / v, (opening + assets / v) / 2

        lasting = 0.0
        for a in everyone:
            level = 1.0
            for h, flow in enumerate(path.flows[a][t + 1 :]):
                level *= 1 + aim(a, t + h, plan.inflation)
                lasting += b[a] * flow * (level - 1) / 1.052**h
        granted = min(1, (policy - 1.1) * v / lasting) if policy > 1.1 else 0

        cf = [above[t + 1 + h] * sum(b[a] * path.due(a, t + 1 + h) for a in everyone) for h in range(151)]
        kept = 1.0
        if policy < plan.required_funding:
            kept -= _cut_that_suffices(assets, v, cf, path.bonds[t + 1], plan) / 10
        below = below + 1 if policy < plan.minimum_funding else 0
        if assets < kept * cf[0]:
            kept, below = min(kept, max(funding, 0) / plan.minimum_funding), 0
        elif below >= 6 and funding < plan.minimum_funding:
            wanted = min(1, funding / plan.minimum_funding / kept) * v
            factors = _equal_steps(cf, path.bonds[t + 1], wanted, plan.old_cut_years)
            for h, factor in enumerate(factors):
                above[t + 1 + h] *= factor / factors[-1]
            kept, below = kept * factors[-1], 0

        rises = [aim(a, t, path.inflation[t]) for a in everyone]
        b = [b[a] * kept * (1 + granted * rises[a]) for a in everyone]
        full = [full[a] * (1 + rises[a]) for a in everyone]
        now_owed = provision(b, t + 1)
        room = (policy * v - now_owed / v * max(1.1 * v + lasting, plan.required_funding * v)) / 5
        missed = provision(full, t + 1) - now_owed
        if plan.old_catch_up == "yes" and above[t + 1] == 1 and policy > 1.1 and room > 0 and missed > 0:
            b = [mine + min(1, room / missed) * (target - mine) for mine, target in zip(b, full, strict=True)]
    return benefits


def _accrual(accounts, path, plan, contribution, t):
    accrual = [plan.accrual_rate * _at(accounts.service, a, t) * path.wage(t) for a in range(len(accounts))]
    if plan.old_accrual == "fixed" or not any(accrual):
        return accrual
    cost = 0.0
    for a, units in enumerate(accrual):
        if plan.old_premium_rate is None:
            cost += units * path.annuity(a, t)
        else:
            cost += units * sum(k / (1 + plan.old_premium_rate) ** h for h, k in enumerate(path.flows[a][t:]))
    return [units * min(1, contribution / cost) for units in accrual]


def _equal_steps(flows, bonds, wanted, years):
    """The factors for the next `years`, of which the last continues, that make the flows worth what is `wanted`."""

    def factors(total):
        return [1 - total * min(h + 1, years) / years for h in range(len(flows))]

    def value(total):
        return sum(flow * price * factor for flow, price, factor in zip(flows, bonds, factors(total), strict=True))

    total = 0.5 if value(0.5) > wanted else brentq(lambda each: value(each) - wanted, -0.1, 0.5, xtol=1e-15)
    return [factor * wanted / value(total) for factor in factors(total)[:years]]


def _cut_that_suffices(assets, provision, flows, bonds, plan):
    """By bisection on a ten-year projection, in today's values."""
    growth = 1 + plan.old_equity * max(0.052 - (bonds[10] ** -0.1 - 1), 0)

    def recovers(cut):
        left, owed = assets, provision * (1 - cut)
        for h in range(10):
            paid = (1 - cut) * flows[h] * bonds[h]
            left, owed = (left - paid) * growth, owed - paid
        return left >= plan.required_funding * owed

    low, high = 0.0, 1.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if recovers(middle) else (middle, high)
    return low


def new_benefits(accounts, path, rules, capital, reserve, rate_at=None):
    """Leaves out the guards for a fund that has lost nearly everything. `rate_at` an age shapes the compensation."""
    plan, period, margin, everyone = rules.plan, rules.spreading, rules.margin, range(len(accounts))
    w, b, fixed, last = list(capital), *([0.0] * len(accounts) for _ in range(3))
    coverage, steps, benefits = [1.0] * len(w), [[1.0] * period for _ in everyone], []
    bases = {"fund": lambda t: everyone, "pensioners": lambda t: [a for a in everyone if accounts.retires[a] <= t]}
    caps = [(bases[plan.reserve_base], plan.reserve_cap), (bases["fund"], max(plan.reserve_cap, 0.15))]
    ceilings = [max(cap, reserve / (reserve + sum(w[a] for a in whose(0)))) for whose, cap in caps]
    for t in range(plan.years):
        retired = [a for a in everyone if accounts.retires[a] <= t]
        for a in everyone:
            if accounts.retires[a] == t:
                fixed[a] = plan.fixed_share * w[a] / path.annuity(a, t)
                w[a] *= 1 - plan.fixed_share
                levy = plan.reserve_from_capital * w[a] if t else 0
                w[a], reserve = w[a] - levy, reserve + levy
                if t and rules.joins_earlier_results:
                    other = max(each for each in everyone if accounts.retires[each] < t)
                    coverage[a], steps[a] = coverage[other], steps[other]
                b[a] = w[a] / (coverage[a] * path.annuity(a, t, margin, steps[a]))
            elif accounts.retires[a] > t:
                b[a] = w[a] / path.annuity(a, t)
            contribution = plan.contribution * _at(accounts.base, a, t) * path.wage(t)
            w[a] += (1 - plan.reserve_from_contributions) * contribution - b[a] * path.due(a, t)
            reserve += plan.reserve_from_contributions * contribution
        if t < plan.compensation_years:
            extra = plan.compensation_contribution * sum(_at(accounts.base, a, t) for a in everyone) * path.wage(t)
            claims = [_at(accounts.base, a, t) * rate_at(accounts.age[a] + t) for a in everyone]
            w = [mine + extra * claim / sum(claims) for mine, claim in zip(w, claims, strict=True)]
        pool, positive = sum(w[a] for a in retired), sum(max(w[a], 0) for a in retired)
        for a in retired:
            w[a] = max(w[a], 0) * pool / positive

        needed = sum(max(last[a] - b[a], 0) * path.due(a, t) for a in retired)
        spent = min(needed, plan.reserve_payout_cap * reserve)
        reserve -= spent
        for a in retired:
            last[a] = b[a] + (max(last[a] - b[a], 0) * spent / needed if needed else 0)
        benefits.append([((last[a] if a in retired else b[a]) + fixed[a]) * path.due(a, t) for a in everyone])

        reserve = _allocate_return(accounts, path, rules, w, reserve, t)
        if not rules.is_pooled:
            for a in (a for a in retired if not path.annuity(a, t + 1)):
                w[a], reserve = 0, reserve + w[a]
        reserve += sum(min(each, 0) for each in w)
        w = [max(each, 0) for each in w]
        if reserve < 0:
            w, reserve = [each * (1 + reserve / sum(w)) for each in w], 0
        for index, (whose, cap) in enumerate(caps):
            held = sum(w[a] for a in whose(t))
            if reserve / (reserve + held) <= cap or t >= rules.years_of_grace:
                ceilings[index] = cap
            excess = max(reserve - ceilings[index] * (reserve + held), 0)
            for a in whose(t):
                w[a] *= 1 + excess / held
            reserve -= excess

        if plan.spreading_method == "dakpan":
            _dakpan(path, retired, b, w, steps, plan, margin, t + 1)
        elif rules.is_pooled:
            _memoryless(path, retired, b, w, coverage, period, plan, margin, t + 1)
        else:
            for a in (a for a in retired if path.annuity(a, t + 1)):
                if w[a] < 1e-9:
                    b[a] = 0
                    continue
                remaining = path.annuity(a, t + 1, margin) / path.due(a, t + 1)
                _memoryless(path, [a], b, w, coverage, min(period, remaining), plan, margin, t + 1)
    return benefits


def _allocate_return(accounts, path, rules, w, reserve, t):
    cash, protection, exposure = path.cash(t), [], []
    for a in range(len(w)):
        equity, hedge = rules.life_cycle.at(accounts.age[a] + t)
        later = path.annuity(a, t + 1)
        annuity = later / (path.annuity(a, t) - path.due(a, t)) - 1 if later else cash
        protection.append(w[a] * (cash + hedge * (annuity - cash) - max(1 - equity, 0) * path.bond_cost))
        exposure.append(w[a] * equity)
    reserve_protection, reserve_exposure = (reserve * sum(each) / sum(w) for each in (protection, exposure))
    total_exposure = sum(exposure) + reserve_exposure
    overrendement = total_exposure * (path.equity[t] - cash)
    taken = rules.plan.reserve_from_excess_return * max(overrendement, 0)
    for a in range(len(w)):
        w[a] += protection[a] + (overrendement - taken) * exposure[a] / total_exposure
    return reserve + reserve_protection + taken + (overrendement - taken) * reserve_exposure / total_exposure


def _bounds(plan):
    low, high = plan.spreading_capital_low, plan.spreading_capital_high
    return 0.5 if low is None else 1 + low, 2 if high is None else 1 + high


def _memoryless(path, pool, b, w, coverage, period, plan, margin, year):
    (low, high), held = _bounds(plan), sum(w[a] for a in pool)
    result = held / sum(coverage[a] * b[a] * path.annuity(a, year, margin) for a in pool)
    for a in pool:
        z = coverage[a] * result
        w[a] = z * b[a] * path.annuity(a, year, margin)
        coverage[a] = min(max(z / (1 + (z - 1) / period), low), high)
        b[a] *= z / coverage[a]
    payable = min(1, held / sum(b[a] * path.due(a, year) for a in pool))
    for a in pool:
        b[a], coverage[a] = b[a] * payable, coverage[a] / payable


def _dakpan(path, pool, b, w, steps, plan, margin, year):
    def planned(a, result):
        later = [*steps[a][1:], steps[a][-1]]
        return [each * (1 + result * (h + 1) / len(later)) for h, each in enumerate(later)]

    def cost(result):
        return sum(b[a] * path.annuity(a, year, margin, planned(a, result)) for a in pool)

    def coverage(result):
        return cost(result) / sum(b[a] * planned(a, result)[0] * path.annuity(a, year, margin) for a in pool)

    (low, high), held = _bounds(plan), sum(w[a] for a in pool)
    result = (held - cost(0)) / (cost(1) - cost(0))
    if not low <= (found := coverage(result)) <= high:
        result = brentq(lambda r: coverage(r) - (low if found < low else high), -0.5, 1, xtol=1e-14)
    at_once = held / cost(result)
    for a in pool:
        factors = planned(a, result)
        w[a] = at_once * b[a] * path.annuity(a, year, margin, factors)
        b[a] *= at_once * factors[0]
        steps[a] = [each / factors[0] for each in factors]

"""Both contracts on one path in plain loops, step by step as docs/methods/transition.md has them.

This shares no arithmetic with the product. Each function returns the benefits by year and account.
"""

import math

from scipy.optimize import brentq


class OnePath:
    def __init__(self, accounts, source, paths, index, bond_cost=0.0):
        self.bond_cost = bond_cost
        self.flows = accounts.flows.tolist()
        self.equity, self.inflation = paths.equity[:, index].tolist(), paths.inflation[:, index].tolist()
        phi, psi = source.bonds
        self.bonds = [[math.exp(x) for x in phi[t] + psi @ paths.states[t, :, index]] for t in range(len(phi))]

    def due(self, account, year):
        return self.flows[account][year] if year < len(self.flows[account]) else 0.0

    def annuity(self, account, year, margin=0.0, factors=(1.0,)):
        pairs = enumerate(zip(self.flows[account][year:], self.bonds[year], strict=False))
        return sum(k * p * math.exp(-margin * h) * factors[min(h, len(factors) - 1)] for h, (k, p) in pairs)

    def cash(self, year):
        return 1 / self.bonds[year][1] - 1

    def wage(self, year):
        return math.prod(1 + rate for rate in self.inflation[:year])


def _at(table, account, year):
    return float(table[account, year]) if year < table.shape[1] else 0.0


def old_benefits(accounts, path, plan, assets):
    everyone = range(len(accounts))
    b = [float(each) for each in accounts.is_accrued]
    full, benefits = list(b), []

    def provision(units, year):
        return sum(units[a] * path.annuity(a, year) for a in everyone)

    below = int(assets / provision(b, 0) < plan.minimum_funding)
    for t in range(plan.years):
        opening = assets / provision(b, t)
        for a in everyone:
            accrual = plan.accrual_rate * _at(accounts.service, a, t) * path.wage(t)
            b[a], full[a] = b[a] + accrual, full[a] + accrual
            assets += plan.old_contribution_rate * _at(accounts.base, a, t) * path.wage(t)
        benefits.append([b[a] * path.due(a, t) for a in everyone])
        assets -= sum(benefits[-1])
        before, v, cash = provision(b, t) - sum(benefits[-1]), provision(b, t + 1), path.cash(t)
        assets *= 1 + cash + plan.old_equity * (path.equity[t] - cash) - (1 - plan.old_equity) * path.bond_cost
        assets += plan.old_hedge * before * (v / before - 1 - cash)
        funding, policy = assets / v, (opening + assets / v) / 2

        cf = [sum(b[a] * path.due(a, t + 1 + h) for a in everyone) for h in range(151)]
        lasting = sum(flow * ((1 + plan.inflation) ** (h + 1) - 1) / 1.052**h for h, flow in enumerate(cf))
        inflation = max(path.inflation[t], 0)
        factor = 1 + (min(1, (policy - 1.1) * v / lasting) * inflation if policy > 1.1 else 0)
        kept = 1.0
        if policy < plan.required_funding:
            kept -= _cut_that_suffices(assets, v, cf, path.bonds[t + 1], plan) / 10
        below = below + 1 if policy < plan.minimum_funding else 0
        if (below >= 6 and funding < plan.minimum_funding) or assets < kept * cf[0]:
            kept, below = min(kept, max(funding, 0) / plan.minimum_funding), 0
        factor *= kept
        b, full = [each * factor for each in b], [each * (1 + inflation) for each in full]
        room = (policy * v - factor * max(1.1 * v + lasting, plan.required_funding * v)) / 5
        arrears = provision(full, t + 1) - v * factor
        if policy > 1.1 and room > 0 and arrears > 0:
            b = [mine + min(1, room / arrears) * (target - mine) for mine, target in zip(b, full, strict=True)]
    return benefits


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


def new_benefits(accounts, path, rules, capital, reserve):
    """Leaves out the guards for a fund that has lost nearly everything."""
    plan, period, margin, everyone = rules.plan, rules.spreading, rules.margin, range(len(accounts))
    w, b, fixed, last = list(capital), *([0.0] * len(accounts) for _ in range(3))
    coverage, steps, benefits = [1.0] * len(w), [[1.0] * period for _ in everyone], []
    opening_share, lowest_share = (reserve / (reserve + sum(w)),) * 2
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
        lowest_share, cap = min(lowest_share, reserve / (reserve + sum(w))), plan.reserve_cap
        if t < rules.years_of_grace and lowest_share > cap:
            cap = opening_share if lowest_share > 0.15 else min(opening_share, 0.15)
        excess = reserve if reserve < 0 else max(reserve - cap * (reserve + sum(w)), 0)
        w, reserve = [each * (1 + excess / sum(w)) for each in w], reserve - excess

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

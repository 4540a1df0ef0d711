"""The transition: the old and the new contract on the same cohorts and paths, and who gains and loses.

Start at `study`. It takes `cohorts` and their `accounts` through the old scheme (`ftk`, with the rules of
`_ftk_rules`) and the new one (`premium_scheme`, with `_premium_rules` and `payout`). Under Q a `ledger` watches them
and gives the market `values`; under P they give the `expectations`. `_together` runs many studies in one pass. See
docs/methods/transition.md.
"""

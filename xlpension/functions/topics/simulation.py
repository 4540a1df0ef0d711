"""Simulation inputs."""

import numpy as np

from xlpension.functions import cells
from xlpension.functions.blocks import block
from xlpension.functions.declaration import STATUS_OK, Argument, function, scalar
from xlpension.functions.headers import headed, listed
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.parameters import Choice, Parameter
from xlpension.model.scenarios.var import Var

VAR_PARTS = (
    Parameter("var_means", _("means of the VAR"), 0, -1, 1, help=_("The long-run mean of ln(1 + x), nominal.")),
    Parameter(
        "var_coefficients",
        _("coefficients of the VAR"),
        0,
        -100,
        100,
        help=_("The effect of last year's column variable on the row's."),
    ),
    Parameter(
        "var_covariance",
        _("covariance of the VAR"),
        0,
        -10,
        10,
        help=_("Of the yearly shocks; the table must be symmetric."),
    ),
)
_MODEL = Choice("model", _("simulation"), "ram", ("collective", "delayed", "ram", "contracts"))


def read_var(var_means: Floats, var_coefficients: Floats, var_covariance: Floats) -> Var:
    return Var(var_means.ravel(), var_coefficients, var_covariance)


@headed(
    listed(_("Variable"), _("Equity return"), _("Short rate"), _("Inflation"), _("Wage growth")),
    _("Mean"),
    _("Standard deviation of the logarithm"),
)
@function(
    "WK_VAR_MOMENTS",
    block(
        VAR_PARTS[0], _("Four means of ln(1 + x): equity return, short rate, inflation and wage growth, all nominal.")
    ),
    block(VAR_PARTS[1], _("4 by 4: each row explains one variable from last year's deviations of all four.")),
    block(VAR_PARTS[2], _("4 by 4: the covariance of the shocks.")),
    var=read_var,
)
def var_moments(var: Var) -> Floats:
    """One row for each variable of a VAR(1): the long-run arithmetic mean, and the standard deviation of the
    logarithm. Refused if the VAR explodes or its covariance is not positive definite."""
    variances = np.maximum(np.diag(var.long_run_covariance), 0)
    return np.column_stack((np.expm1(var.means + variances / 2), np.sqrt(variances)))


@function(
    "WK_SIMULATION_STATUS",
    scalar(_MODEL),
    Argument(
        "names", _("A column with names of settings, in Dutch or English."), lambda grid: cells.line("names", grid)
    ),
    Argument("values", _("A column with the value of each."), lambda grid: cells.line("values", grid)),
    reports_status=True,
)
def status(model: str, names: tuple[object, ...], values: tuple[object, ...]) -> str:
    """OK if a simulation takes these settings; otherwise the reason in words. Nothing is simulated."""
    # Imported here, since Excel waits at start-up for this module and most workbooks never call this function.
    from xlpension.inputs.settings import find_setting
    from xlpension.model.scenarios.economy import BUILT_IN
    from xlpension.model.simulations import MODELS, Case

    known = MODELS[model].settings
    settings = [found for name in names if (found := find_setting(str(name), known))]
    if not len(settings) == len(names) == len(values):
        raise InputError(_("each value must have one of the names {known}", known=", ".join(s.name for s in known)))
    changes = {each.name: cells.setting_value(each, value) for each, value in zip(settings, values, strict=True)}
    if changes.get("source") not in BUILT_IN:
        changes["source"] = "lognormal"
    MODELS[model].prepare(Case(MODELS[model], changes))
    return STATUS_OK

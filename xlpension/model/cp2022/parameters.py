"""The 47 parameters of the model, in the order of DNB's sheet `0_Parameters`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, frozen
from xlpension.model.parameters import show

P, Q = "p", "q"
"""The measures: the real world, and the risk-neutral one in which market values are means."""
STEPS = 12
MONTH = 1 / STEPS
FIXED_VARIANCE = frozen([0, 1, 1, 1, 1])
# As DNB spells them, with the Cyrillic letters that look like Γ and Π.
LABELS = (
    *("EPv∞", "EPr∞", "EPπ∞", "EQv∞", "EQr∞", "EQπ∞"),
    *(matrix + cell for matrix in "KM" for cell in ("v,v", "v,r", "v,π", "r,r", "r,π", "π,r", "π,π")),
    *("ω", "σvr", "σvπ", "σr1", "σπ1", "σr2", "σπ2"),
    *(f"Г({shock},{shock})" for shock in range(1, 6)),
    *("ηs", "ηπ"),
    *(f"σ{index}{shock}" for index in "SП" for shock in range(1, 6)),
    *("v0", "r0", "π0"),
)
# DNB calibrates up to the bound 2κθ = ω², so rounding may leave its figures just beyond it.
_ROUNDING = 1e-5
_LARGEST_RATE = 0.5


class Drift(NamedTuple):
    """The state X moves by `reversion` · (`mean` − X) a year: K and θP, or M and θQ."""

    reversion: Floats
    mean: Floats


@dataclass(frozen=True, eq=False)
class Parameters:
    """The state is X = (variance, short rate, expected inflation). `notes` say where the values came from."""

    values: Floats
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        values = vars(self)["values"] = frozen(self.values)
        if values.shape != (len(LABELS),) or not np.isfinite(values).all():
            raise InputError(_("the CP2022 model needs {count} parameters, all numbers", count=len(LABELS)))
        self._require(("EPv∞", "EQv∞", "Kv,v", "Mv,v", "ω"), lambda value: value > 0, _("above 0"))
        self._require((*LABELS[28:32], "v0"), lambda value: value >= 0, _("at least 0"))
        self._require(LABELS[27:28], lambda value: value == 1, "1")
        rates = (*LABELS[:6], "ηs", "ηπ", "r0", "π0")
        self._require(rates, lambda value: abs(value) <= _LARGEST_RATE, _("a fraction between -0.5 and 0.5"))
        for measure, matrix in ((P, "K"), (Q, "M")):
            reversion, mean = self.drift(measure)
            if (pull := 2 * reversion[0, 0] * mean[0]) < self.omega**2 * (1 - _ROUNDING):
                raise InputError(
                    _(
                        "under {measure}, 2κθ is {pull:.6g}; it must be at least ω², {bound:.6g}, or the variance "
                        "reaches zero",
                        measure=measure.upper(),
                        pull=pull,
                        bound=self.omega**2,
                    )
                )
            roots = np.linalg.eigvals(reversion)
            if (np.abs(1 - roots * MONTH) >= 1).any():
                raise InputError(_("the matrix {name} does not pull rates back to their mean", name=matrix))

    def _require(self, labels: tuple[str, ...], holds: Callable[[float], bool], allowed: str) -> None:
        for label in labels:
            if not holds(value := self.values[LABELS.index(label)]):
                raise InputError(
                    _("{name} is {found}; it must be {allowed}", name=label, found=show(value), allowed=allowed)
                )

    def drift(self, measure: str) -> Drift:
        if measure == P:
            return Drift(_matrix(self.values[6:13]), self.values[0:3])
        return Drift(_matrix(self.values[13:20]), self.values[3:6])

    @property
    def omega(self) -> float:
        """The volatility of the variance."""
        return float(self.values[20])

    @property
    def state_loadings(self) -> Floats:
        """Σ: by state variable and shock."""
        return np.pad(_matrix(self.values[20:27]), ((0, 0), (0, 2)))

    @property
    def gamma(self) -> Floats:
        """Shock j has variance `FIXED_VARIANCE`[j] + gamma[j] · v."""
        return self.values[27:32]

    @property
    def premiums(self) -> Floats:
        """ηS and ηΠ: what equity earns above the short rate, and prices above expected inflation, under P."""
        return self.values[32:34]

    @property
    def index_loadings(self) -> Floats:
        """σS and σΠ: the equity index and the price index, by shock."""
        return self.values[34:44].reshape(2, 5)

    @property
    def start(self) -> Floats:
        return self.values[44:47]


def _matrix(cells: Floats) -> Floats:
    """DNB lists a matrix column by column, without the zeros in its first row."""
    return np.array([[cells[0], 0, 0], cells[[1, 3, 5]], cells[[2, 4, 6]]])

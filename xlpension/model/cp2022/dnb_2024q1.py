"""The figures behind De Nederlandsche Bank's P scenario set for 2024Q1 (cp2022-p-scenarioset-20k-2024q1.xlsx).

The parameters are its sheet `0_Parameters`. The zero rates are recovered from its sheets 7 and 8 by `curve_behind`.
They were taken from a third party's copy of those sheets (github.com/bobgalesloot/dnb), not from DNB's site.
"""

import numpy as np

from xlpension.messages.language import _
from xlpension.model.cp2022.bonds import SHEET_MATURITIES, continued, curve_of
from xlpension.model.cp2022.parameters import Parameters

# fmt: off
_VALUES = (
    # θP
    0.06961980378318805, 0.007506064504289741, 0.00393120574921823,
    # θQ
    0.11898638573543567, 0.07674150912718962, 0.010760312,
    # K
    2.1973468558981795, 0.35840074, 0.322642775, 0.2836814360780107, -0.04834374970252478, -0.346814432510357,
    0.2569309043065263,
    # M
    1.2978033688272128, 0.23858834, 0.222515695, 0.02569983712639099, 0.001047512194297676,
    -0.07848565145724569, 0.06886913519777771,
    # Σ
    0.553134434605749, 0.126166491, 0.081883752, -0.003005162, 0.001246522, -0.004555696, -0.00255056,
    # Γ
    1, 88.5534545597198, 2.3005981413949656e-67, 239977.4611406091, 3562.021301359394,
    # ηS and ηΠ
    0.06689251754781159, 0.015921877689336207,
    # σS
    -0.62893142, 0.015087518, 0.008722342, 0.000926993, 0.000191418,
    # σΠ
    0.011035101, -0.00031905, -0.002054655, 0, -0.000592754,
    # X₀
    0.018267144336000005, -0.00216893493533531, 0.004902292206621983,
)
_PERCENTAGES = (
    3.430101, 2.754249, 2.501782, 2.402482, 2.364811, 2.359525, 2.36468, 2.377847, 2.398212, 2.414191, 2.430337,
    2.443795, 2.455521, 2.465572, 2.474285, 2.463473, 2.453934, 2.445455, 2.43787, 2.431044, 2.401717, 2.375064,
    2.350735, 2.328438, 2.30793, 2.282425, 2.258816, 2.236897, 2.216495, 2.197456, 2.176057, 2.156, 2.137161,
    2.119435, 2.102723, 2.086943, 2.072018, 2.05788, 2.04447, 2.031731, 2.01135, 1.991942, 1.973441, 1.955784,
    1.938914, 1.92278, 1.907336, 1.892537, 1.878344, 1.864721,
)
# fmt: on
_LOG_DISCOUNTS = -np.arange(len(_PERCENTAGES) + 1) * np.log1p(np.array((0, *_PERCENTAGES)) / 100)

PARAMETERS = Parameters(np.array(_VALUES), (_("parameters: DNB's for 2024Q1, built in"),))
CURVE = curve_of(continued(_LOG_DISCOUNTS, SHEET_MATURITIES), (_("curve: that of DNB's set for 2024Q1, built in"),))

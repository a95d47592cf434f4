"""What each formula of P.2145 rests on. None is derived here."""

from ..core.theory import classify
from . import climate

classify(climate.s,
    computation="level",
    definition="rise",
    data="P_level P T_level T rho_level rho V_level V mean_pressure mean_temperature "
    "mean_vapour_density mean_water_vapour weibull_shape weibull_scale",
)

"""What each formula of P.676 rests on. None is derived here."""

from ..core.theory import classify
from . import layers, lines, surface

classify(lines.s,
    definition="T u 1",
    theory="4 5 gamma_o gamma_w",
    fit_to_measurements="3 3_w 6a 6a_w 7 8 9",
    empirical="6b",
    fit_to_theory="6b_w",
    computation="2a 2b",
)
classify(layers.s,
    constant="R_E",
    data="P_sounding T_sounding rho_sounding",
    computation="i_h 16a 16b 16c 14 16d 13 22a",
    definition="h_mid r p_k n q",
    fit_to_measurements="N",
    theory="19b 19c 17 turn",
)
classify(surface.s,
    definition="T_s P_s p_d r_p 35 40 A_gas",
    data="P_bar P_p P_bar_map P_p_map T_bar T_p T_bar_map T_p_map rho_bar rho_p rho_bar_map rho_p_map "
    "V p_d_map k_V lambda_V",
    fit_to_theory="30 35b A_wz 31 33 34 38 A_w0 a_h b_h 37 41 32@12",
    theory="32@13 A_w 42",
)

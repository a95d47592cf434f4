"""P.618 §3: noise temperature of the sky."""

from .base import LINK, P618, named

OLDER = (8, 11)  # these leave out the cosmic background, and give an upper limit
NEWER = (13, 14)

s = P618.section("noise", "Sky noise", "§3", LINK)
s.symbol("A", "dB", "attenuation of the path, without scintillation", ">= 0", (0.05, 30), name="attenuation")
s.symbol("T_m", "K", "mean radiating temperature of the medium", "> 0", (260, 290), name="medium_temperature")
s.symbol("T_g", "K", "temperature at the surface, in clear or cloudy weather; since edition 13", "> 0",
         (250, 315), name="surface_temperature", tex="T_s",
         idle="Only editions 13 and 14 take it, and medium_temperature replaces it.")
s.symbol("medium", "1", "what attenuates; editions 8 and 11", choices=("rain", "cloud"), default="rain",
         tex=r"\text{medium}",
         idle="Only editions 8 and 11 take medium. Later ones turn surface_temperature into that of clear or "
         "cloudy air; in rain, leave it out.")
s.symbol("T_sky", "K", "noise temperature of the sky")

eq58 = s.equation({8: "49", 11: "58"}, "Sky noise", "T_sky = T_m*(1 - 10**(-A/10[dB]))")
eq69 = s.equation({13: "63", 14: "69"}, "Sky noise, with the cosmic background",
    "T_sky = T_m*(1 - 10**(-A/10[dB])) + 2.7[K]*10**(-A/10[dB])", revises=eq58)
eq70 = s.equation({13: "64", 14: "70"}, "Radiating temperature, from that of the surface",
    "T_m = 37.34[K] + 0.81*T_g")
by_medium = s.equation(named("T_m", OLDER), "Radiating temperature, for an upper limit",
    "T_m = cases((280[K], medium == 'cloud'), 260[K])")
usual = s.equation(named("T_m", NEWER), "Radiating temperature without local data", "T_m = 275[K]", revises=by_medium)

sky_noise_temperature = s.method(
    "sky_noise_temperature", "Noise temperature of the sky", "A T_m", eq70, by_medium, usual, eq58, eq69,
    optional="T_g medium", note="Without a medium temperature, the edition's own is used.",
    rises_with="attenuation medium_temperature",
)

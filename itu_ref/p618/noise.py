"""P.618 §3: noise temperature of the sky."""

from .base import LINK, P618

s = P618.section("noise", "Sky noise", "§3", LINK)
s.symbol("A", "dB", "attenuation of the path, without scintillation", ">= 0", (0.05, 30), name="attenuation")
s.symbol("T_m", "K", "mean radiating temperature of the medium", "> 0", (260, 290), name="medium_temperature")
s.symbol("T_g", "K", "temperature at the surface, in clear or cloudy weather; edition 14", "> 0", (250, 315),
         name="surface_temperature", tex="T_s", idle="Only edition 14 has (70), which medium_temperature replaces.")
s.symbol("medium", "1", "what attenuates; edition 11", choices=("rain", "cloud"), default="rain", tex=r"\text{medium}",
         idle="Only edition 11 takes medium. In edition 14, (70) turns surface_temperature into that of clear or "
         "cloudy air; in rain, leave it out.")
s.symbol("T_sky", "K", "noise temperature of the sky")

eq58 = s.equation({11: "58"}, "Sky noise", "T_sky = T_m*(1 - 10**(-A/10[dB]))")
eq69 = s.equation({14: "69"}, "Sky noise, with the cosmic background",
    "T_sky = T_m*(1 - 10**(-A/10[dB])) + 2.7[K]*10**(-A/10[dB])", revises=eq58)
eq70 = s.equation({14: "70"}, "Radiating temperature, from that of the surface", "T_m = 37.34[K] + 0.81*T_g")
by_medium = s.equation({11: "T_m"}, "Radiating temperature, for an upper limit",
    "T_m = cases((280[K], medium == 'cloud'), 260[K])")
usual = s.equation({14: "T_m"}, "Radiating temperature without local data", "T_m = 275[K]", revises=by_medium)

sky_noise_temperature = s.method(
    "sky_noise_temperature", "Noise temperature of the sky", "A T_m", eq70, by_medium, usual, eq58, eq69,
    optional="T_g medium", note="Without a medium temperature, the edition's own is used.",
    rises_with="attenuation medium_temperature",
)

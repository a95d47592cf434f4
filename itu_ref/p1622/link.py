"""What an optical link needs beside P.1622: the fade that a variance means, an uplink's spreading, and margins."""

from ..core.records import Provenance
from ..vocabulary import naming
from .base import P1622

s = P1622.section("link", "Fade depth, uplink spreading and margins", "(not from a Recommendation)")
THEORY = Provenance("inferred", "not from a Recommendation: the theory of weak turbulence", in_recommendation=False)
BUDGET = Provenance("inferred", "not from a Recommendation: losses in decibels add", in_recommendation=False)
s.symbol("var_ln", "Np^2", "variance of the log irradiance", ">= 0", (0.01, 1), name="variance",
         tex=r"\sigma^2_{\ln N}")
s.symbol("p", "%", "percentage of time", "(0, 100)", (0.001, 10), name=naming.PERCENTAGE)
s.symbol("F", "dB", "fade below the mean irradiance that is exceeded for p % of the time", "", (0.1, 6), name="fade")
s.symbol("D", "m", "diameter of the transmitting aperture", "> 0", (0.02, 2), name=naming.DIAMETER)
s.symbol("r_0", "m", "coherence length", "> 0", (0.03, 0.8), name="coherence_length")
s.symbol("L_S", "dB", "long-term loss on the axis, by spreading and wander", ">= 0", (0.5, 12), name="spreading_loss")
s.symbol("A_S", "dB", "loss by scattering", "", (0.05, 3), name="scattering")
s.symbol("var_beta", "rad^2", "variance of the angle of arrival", ">= 0", (1e-12, 1e-10), name="arrival_variance",
         tex=r"\sigma^2_{\beta}")
s.symbol("sigma_beta", "rad", "r.m.s. angle of arrival", tex=r"\sigma_{\beta}")
s.symbol("M_down", "dB", "margin of a downlink under a sky without cloud")
s.symbol("M_up", "dB", "margin of an uncorrected uplink under a sky without cloud")

fade_depth = s.method("fade_depth", "Fade depth of a log-normal irradiance", "var_ln p",
    s.equation("F", "Fade depth", "F = 10[dB/Np]/ln(10)*(var_ln/2[Np] + sqrt(var_ln)*Qinv(p/100[percent]))",
               source=THEORY), rises_with="variance", falls_with="p")
uplink_spreading_loss = s.method("uplink_spreading_loss", "Loss of an uncorrected uplink by turbulence", "D r_0",
    s.equation("L_S", "Loss on the axis", "L_S = 10[dB]*log10((1 + (D/r_0)**(5/3))**(6/5))", source=THEORY),
    rises_with="diameter", falls_with="coherence_length")
angle_of_arrival = s.method("angle_of_arrival", "R.m.s. angle of arrival", "var_beta",
    s.equation("sigma_beta", "R.m.s. angle of arrival", "sigma_beta = sqrt(var_beta)", source=THEORY),
    rises_with="arrival_variance")

downlink_margin = s.method("downlink_margin", "Margin of an optical downlink", "A_S F",
    s.equation("M_down", "Margin of a downlink", "M_down = A_S + F", source=BUDGET), rises_with="scattering fade")
uplink_margin = s.method("uplink_margin", "Margin of an optical uplink", "A_S F L_S",
    s.equation("M_up", "Margin of an uplink", "M_up = A_S + F + L_S", source=BUDGET),
    note="The long-term spreading loss includes the beam's wander, which is therefore not added again.",
    rises_with="scattering fade spreading_loss")

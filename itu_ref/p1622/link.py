"""What an optical link needs beside P.1622: the fade that a variance means, and the spreading of an uplink."""

from ..core.records import Provenance
from ..vocabulary import naming
from .base import P1622

s = P1622.section("link", "Fade depth and uplink spreading", "(not from a Recommendation)")
THEORY = Provenance("inferred", "not from a Recommendation: the theory of weak turbulence")
s.symbol("var_ln", "Np^2", "variance of the log irradiance", ">= 0", (0.01, 1), name="variance",
         tex=r"\sigma^2_{\ln N}")
s.symbol("p", "%", "percentage of time", "(0, 100)", (0.001, 10), name=naming.PERCENTAGE)
s.symbol("F", "dB", "fade below the mean irradiance that is exceeded for p % of the time")
s.symbol("D", "m", "diameter of the transmitting aperture", "> 0", (0.02, 2), name=naming.DIAMETER)
s.symbol("r_0", "m", "coherence length", "> 0", (0.03, 0.8), name="coherence_length")
s.symbol("L_S", "dB", "long-term loss on the axis, by spreading and wander", ">= 0")

fade_depth = s.method("fade_depth", "Fade depth of a log-normal irradiance", "var_ln p",
    s.equation("F", "Fade depth", "F = 10[dB/Np]/ln(10)*(var_ln/2[Np] + sqrt(var_ln)*Qinv(p/100[percent]))",
               source=THEORY), rises_with="variance", falls_with="p")
uplink_spreading_loss = s.method("uplink_spreading_loss", "Loss of an uncorrected uplink by turbulence", "D r_0",
    s.equation("L_S", "Loss on the axis", "L_S = 10[dB]*log10((1 + (D/r_0)**(5/3))**(6/5))", source=THEORY),
    rises_with="diameter", falls_with="coherence_length")

"""P.834 §7: ducts."""

from . import curvature
from .base import OURS, P834

s = P834.section("ducts", "Ducts", "§7", curvature.s, editions=(4,))
s.symbol("dN_dh", "N-units/km", "vertical gradient of refractivity", "", (-500, -100), name="refractivity_gradient",
         tex=r"\frac{\mathrm{d}N}{\mathrm{d}h}")
s.symbol("dM_dh", "N-units/km", "vertical gradient of modified refractivity", "", (-350, 50),
         name="modified_gradient", tex=r"\frac{\mathrm{d}M}{\mathrm{d}h}")
s.symbol("dh", "m", "height of the duct's top above the antenna", ">= 0", (5, 200), name="thickness", tex=r"\Delta h")
s.symbol("duct", "1", "answer: whether the layer is a duct", flag=True, tex=r"\text{duct}")
s.symbol("alpha", "rad", "highest elevation at which a ray is trapped")

test = s.equation("duct", "Condition for a duct", "duct = dN_dh < -157[N/km]")
gradient = s.equation("dM_dh", "Gradient of (4)", "dM_dh = dN_dh + 1e6[N]/r", source=OURS)
ducting = s.limit("dM_dh <= 0", "there is no duct, and no ray is trapped", clause="§7.1")
eq23 = s.equation("23", "Trapping angle", "alpha = sqrt(2e-6[1/N]*abs(dM_dh)*dh*scale(km/m))", limits=[ducting])
if_duct = s.equation("23_if_duct", "Trapping angle, if there is a duct", "alpha = cases((trapped, dM_dh < 0), 0)",
    parts={"trapped": eq23}, limits=[ducting], source=OURS)

is_duct = s.method("is_duct", "Whether a layer is a duct", "dN_dh", test)
trapping_angle = s.method("trapping_angle", "Trapping angle of a duct", "dN_dh dh", gradient, if_duct, limits=[ducting],
    rises_with="thickness", falls_with="refractivity_gradient")

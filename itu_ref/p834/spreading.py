"""P.834-9 §5: beam spreading, which P.618-14 calls on."""

from . import refraction
from .base import P834

s = P834.section("spreading", "Beam spreading", "§5", refraction.s, editions=(9,))
s.symbol("B", "1", "ratio by which refraction narrows a bundle of rays", "> 0", (0.8, 1))
s.symbol("A_bs", "dB", "loss by beam spreading", ">= 0")

limits = [s.limit("-1[deg] <= theta_0 <= 10[deg]", "the lower end is ours: (14) has poles below the horizon"),
          s.limit("0[km] <= h <= 5[km]")]
ratio = s.equation("B", "Spreading ratio", "B = 1 + diff(tau_s(h, theta_0), theta_0)", limits=limits)
loss = s.equation("A_bs", "Loss by beam spreading", "A_bs = -10[dB]*log10(B)")

beam_spreading_loss = s.method("beam_spreading_loss", "Loss by beam spreading", "h theta_0", ratio, loss, limits=limits,
    falls_with="elevation")

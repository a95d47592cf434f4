"""How the formulas of P.1621 follow from one another."""

from ..core.claims import Derivation
from . import coherence, isoplanatic, profile, temporal

GEOMETRY = (profile.wavenumber, profile.zenith)
K = "2*pi*scale(um/m)"
SUBSTITUTE = "Put k = 2π/λ, with λ now in µm, and ζ = 90° − θ"

MOMENT = "integral(C_n2(h), h, h_0, Z)"
(Derivation(coherence.s, "8a-to-8b", "From (8a) to (8b)", where=GEOMETRY)
    .start("Equation (8a)", coherence.eq8a)
    .then(SUBSTITUTE, f"(0.423*({K}/lam)**2/sind(theta)*{MOMENT})**(-3/5)")
    .then("Take the numbers out", f"(0.423*({K})**2)**(-3/5)*lam**1.2*sind(theta)**0.6/{MOMENT}**0.6")
    .then("Equation (8b), whose constant is slightly high", coherence.eq8b, 3e-4))

MOMENT = "integral(C_n2(h)*h**(5/3), h, h_0, Z)"
(Derivation(isoplanatic.s, "14a-to-14b", "From (14a) to (14b)", where=GEOMETRY)
    .start("Equation (14a)", isoplanatic.eq14a)
    .then(SUBSTITUTE, f"(2.914*({K}/lam)**2/sind(theta)**(8/3)*{MOMENT})**(-3/5)")
    .then("Take the numbers out", f"(2.914*({K})**2)**(-3/5)*lam**1.2*sind(theta)**1.6/{MOMENT}**0.6")
    .then("Equation (14b), whose constant is slightly high", isoplanatic.eq14b, 1e-3))

for edition, peak, printed in ((0, 9400, profile.eq5), (2, 12448, profile.eq5_2)):
    jet = f"exp(-((h - {peak})/4800)**2)"
    (Derivation(temporal.s, f"19-to-5-edition-{edition}", f"From (19) to (5), in edition {edition}", edition=edition)
        .start("The r.m.s. of (19) from 5 to 20 km", "sqrt(integral(v(h)**2, h, 5000, 20000)/15000)")
        .then("Expand the square",
              f"sqrt(v_g**2 + 60*v_g*integral({jet}, h, 5000, 20000)/15000 + 900*integral({jet}**2, h, 5000, "
              f"20000)/15000)",
              numeric=True)
        .then("Equation (5), with the integrals rounded", printed, 1e-4))

# Each term of (6) is c·h^n·exp(-h/s), whose integral is a difference of incomplete gamma functions.
TERMS = (("wind", "8.148e-56*v_rms**2", 10, 1000), ("height", "2.7e-16", 0, 1500), ("surface", "C_0", 0, 100))
for (name, c, n, s), plain, weighted, tolerance in zip(
    TERMS, (coherence.eq9, coherence.eq10, coherence.eq11), (isoplanatic.eq15, isoplanatic.eq16, isoplanatic.eq17),
    (1e-3, 0.25, 0.1), strict=True,
):
    term = f"{c}*{f'h**{n}*' * bool(n)}exp(-h/{s})"
    gamma = "{c}*{s}**({a})*(uppergamma({a}, h_0/{s}) - uppergamma({a}, 20000/{s}))"
    closed = gamma.format(c=c, s=s, a=n + 1) if n else f"{c}*{s}*(exp(-h_0/{s}) - exp(-20000/{s}))"
    (Derivation(coherence.s, f"6-to-{plain.number}", f"From (6) to ({plain.number})")
        .start(f"The {name} term of (6), integrated up to 20 km", f"integral({term}, h, h_0, 20000)")
        .then("In closed form", closed, numeric=bool(n))
        .then(f"Equation ({plain.number})", plain, 1e-3, of_peak=True))
    (Derivation(isoplanatic.s, f"6-to-{weighted.number}", f"From (6) to ({weighted.number})")
        .start(f"The {name} term of (6), weighted and integrated", f"integral({term}*h**(5/3), h, h_0, 20000)")
        .then("In closed form", gamma.format(c=c, s=s, a=f"{3 * n + 8}/3"), numeric=True)
        .then(f"Equation ({weighted.number}), a fit to it", weighted, tolerance, of_peak=True))

(Derivation(temporal.s, "constant-of-21", "The constant of (21)", where=GEOMETRY)
    .start("The inverse of Greenwood's frequency", "1/(0.1024*k**2*secd(zeta)*v_53)**(3/5)")
    .then(SUBSTITUTE, f"(0.1024*({K})**2)**(-3/5)*lam**1.2*sind(theta)**0.6/v_53**0.6")
    .then("Equation (21)", temporal.eq21, 2e-4))

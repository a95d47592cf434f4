"""P.618-8 §2.4.2 and §2.4.3: fading below 5°, as edition 8 has it.

Its deep fade is that of the later editions, laid out otherwise. Its shallow fade is another method. The later one
interpolates in elevation. This one stays at one elevation and interpolates in depth, from the fade exceeded for 63 %
of the time to the deep tail. So it gives a percentage from a depth, and we solve it for the depth.

The methods that use these steps are in low_angle.py, with those of the later editions.
"""

from ..core.recommendation import Scope
from ..vocabulary import naming
from . import scintillation, spreading
from .base import OURS, P618

# The symbols that every edition has.
FADING = Scope([scintillation.s, spreading.s])
FADING.symbol("theta_0", "deg", "free-space elevation", "[-90, 90]", (0.2, 8), name=naming.ELEVATION)
FADING.symbol("r", "1", "fraction of the path over water or coast", "[0, 1]", (0, 1), name="water_fraction",
              default="0")
FADING.symbol("K_w", "1", "geoclimatic factor", "> 0", (1e8, 3e10))
FADING.symbol("nu", "dB", "difference between the worst month and the year", "", (-3.6, 3.8))
FADING.symbol("A_deep", "dB", "depth of a deep fade", "", (25, 60), tex="A(p)")
FADING.symbol("A_shallow", "dB", "depth of a shallow fade", ">= 0", (2, 25), tex="A(p)")
FADING.symbol("A", "dB", "fade exceeded for p % of the time", ">= 0", tex="A(p)")

s = P618.section("multipath", "Fading at low elevations, in edition 8", "§2.4.2-2.4.3", FADING, editions=(8,))
s.symbol("d_eff", "km", "length of the path over which the share of water is judged", "> 0")
s.symbol("dG", "dB", "difference between the worst month's geoclimatic factor and the year's", "", (1, 12),
         tex=r"\Delta G")
s.symbol("K_a", "1", "geoclimatic factor for the year", "> 0", (1e7, 1e10))
s.symbol("K", "1", "geoclimatic factor for the period", "> 0", (1e7, 3e9))
s.symbol("G_w", "dB", "logarithmic geoclimatic factor for the worst month", "", (-12, 13))
s.symbol("G", "dB", "logarithmic geoclimatic factor for the period", "", (-20, 13))
s.symbol("A_ref", "dB", "depth of a fade", ">= 0", (2, 40), name="attenuation", tex=r"A_{\mathrm{ref}}")
s.symbol("A_polar", "dB", "fade exceeded for 63 % of the worst month above 60° of latitude", ">= 0", (0, 5),
         tex=r"A_{63}(\gt 60^{\circ})")
s.symbol("A_63", "dB", "fade exceeded for 63 % of the time", ">= 0", (0, 2), tex="A_{63}")
s.symbol("A_t", "dB", "depth beyond A_63 at which the deep tail begins", "> 0", (25, 35))
s.symbol("A_trial", "dB", "trial value of that depth", "> 0", (25, 35), tex="A_t")
s.symbol("p_deep", "%", "percentage of time in the deep tail")
s.symbol("p_join", "%", "percentage of time at which the deep tail begins", tex="p")
s.symbol("p_shallow", "%", "percentage of time in the shallow range", tex="p")
s.symbol("p_ref", "%", "percentage of time for which the fade is exceeded", "[0, 100]", tex="p")
s.symbol("z", "1", "fraction of the time", "[0, 1)", (1e-8, 0.5))
s.symbol("y", "1", "the negative logarithm of 1 - z")
s.symbol("q_join", "1", "the exponent q where the deep tail begins", tex="q'")
s.symbol("q_trial", "1", "shape factor, for a trial depth", tex="q_t")
s.symbol("q_t", "1", "shape factor", "", (0, 8))
s.symbol("s_0", "1", "second shape factor", "", (-2, 4))
s.symbol("q", "1", "exponent of the distribution")
s.symbol("E_ref", "dB", "enhancement over the level for 63 %", tex=r"E_{\mathrm{ref}}")

# §2.4.2. The geoclimatic factor, (28) to (31) and Table 3, is that of the later editions.
eq32 = s.equation("32", "Length of the path in Table 3",
    "d_eff = min(14000[km]*(1 + theta_a/1[mrad])**-1.3, 300[km])")
eq33 = s.equation("33", "Percentage of time in the deep tail",
    "p_deep(A_ref) = K*f**0.9*(1 + theta_a)**-5.5*10**(-A_ref/10)", fit=True)
eq34 = s.equation("34", "Deep fade", "A_deep = G + 92 + 9*log10(f) - 55*log10(1 + theta_a) - 10*log10(p)", fit=True)
eq35 = s.equation("35", "Logarithmic geoclimatic factor", "G_w = 10[dB]*log10(K_w) - 92[dB]")
eq36 = s.equation("36", "Geoclimatic factor for the year", "K_a = K_w*10**(-0.1[1/dB]*dG)")
# The text writes ν out in full here.
eq37 = s.equation("37", "From the worst month to the year", "dG = nu + 4.5[dB]*log10(1 + theta_a/1[mrad])")
factor = s.equation("K", "Step 4, the factor for the period", "K = cases((K_a, period == 'year'), K_w)")
log_factor = s.equation("G", "Step 4, its logarithmic form", "G = cases((G_w - dG, period == 'year'), G_w)")

# §2.4.3
eq38 = s.equation("38", "Fade for 63 % of the worst month, above 60°",
    "A_polar = max(9.4[dB] - 4.5[dB]*log10(1 + theta_a/1[mrad]), 0)")
usual_fade = s.equation("A_63", "Step 1, the fade for 63 % of the time", """A_63 = cases(
    (A_low, period == 'year' or abs(phi) < 53[deg]),
    (A_polar, abs(phi) > 60[deg]),
    A_low + (A_polar - A_low)*(abs(phi) - 53[deg])/7[deg])""")
eq39 = s.equation("39", "Percentage at which the deep tail begins",
    "p_join(A_trial) = 10**(-0.1*A_63 + log10(p_deep(A_trial)))", fit=True)
# The second term is zero in exact arithmetic. In floats it restores the digits that 1 - z loses for a small z.
s.equation("inner_log", "The inner logarithm of (40), in a form that does not cancel",
    "y(z) = -ln(1 - z) + (z - (1 - exp(ln(1 - z))))/(1 - z)", source=OURS)
JOINED = "(40) needs a percentage below 100"
eq40 = s.equation("40", "The exponent there",
    "q_join(A_trial) = -20[dB]/A_trial*log10(y(p_join(A_trial)/100[percent]))",
    limits=[s.limit("p_join(A_trial) < 100[percent]", JOINED)])
eq41 = s.equation("41", "Shape factor", """q_trial(A_trial) =
    (q_join(A_trial) - 2)/((1 + 0.3*10**(-A_trial/20))*10**(-0.016*A_trial))
    - s_0*(10**(-A_trial/20) + A_trial/800)""", fit=True, limits=eq40.declared.limits)
eq42 = s.equation("42", "Second shape factor", "s_0 = -1.6 - 3.2*log10(f) + 4.2*log10(1 + theta_a)", fit=True)
# Where (39) passes 100 %, (40) has no value. The shape factor falls without bound on the way there, so 35 dB holds.
tail_depth = s.equation("A_t", "Step 6, the depth at which the deep tail begins",
    "A_t = cases((25[dB], p_join(25[dB]) < 100[percent] and q_trial(25[dB]) >= 0), 35[dB])")
shape = s.equation("q_t", "Step 6, the definitive shape factor", "q_t = q_trial(A_t)",
    limits=[s.limit("p_join(A_t) < 100[percent]", JOINED)])
eq43 = s.equation("43", "Percentage of time in the shallow range",
    "p_shallow(A_ref) = 100[percent]*(1 - exp(-10**(-q(A_ref)*(A_ref - A_63)/20[dB])))")
eq44 = s.equation("44", "Its exponent", """q(A_ref) =
    2 + 10**(-0.016*(A_ref - A_63))*(1 + 0.3*10**(-(A_ref - A_63)/20))
    *(q_t + s_0*(10**(-(A_ref - A_63)/20) + (A_ref - A_63)/800))""", fit=True)
exceedance = s.equation("p_ref", "Step 7, the percentage of time for any fade",
    "p_ref = cases((p_deep(A_ref), A_ref >= A_t + A_63), p_shallow(A_ref))")
eq45 = s.equation("45", "Enhancement; the text leaves its distribution to P.530", "E_ref = A_63 - A_ref")

# The search ends just inside the deep tail, so that rounding cannot put the root outside it.
solved = s.equation("A_ref", "Step 7, solved for the fade", """A_shallow = cases(
    (A_deep, A_deep >= A_t + A_63),
    root(ln(p_shallow(A_ref)/p), A_ref, A_63, A_63 + A_t + 1e-6[dB]))""", source=OURS)
joined = s.equation("A_low_angle", "Scintillation and multipath, joined", """A = cases(
    (A_shallow, theta_0 < 4[deg]),
    (max(A_shallow, A_s(theta_0)), theta_0 < 5[deg] and r > 0),
    A_s(theta_0))""", source=OURS, clause="§2.4")

DEEP = (eq37, eq35, log_factor, eq34)
SHAPE = (eq37, eq36, factor, spreading.eq32, eq38, usual_fade, eq42, tail_depth, shape)

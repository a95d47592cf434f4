"""P.1621 §5.1.1: the profile of turbulence, modelled or measured."""

from ..core.notation.naming import Plausible
from ..core.records import Provenance
from ..vocabulary import naming
from ..vocabulary.naming import Naming
from .base import OPTICS, OURS, P1621, UNCHANGED

s = P1621.section("profile", "Turbulence profile", "§5.1.1", OPTICS)
CN2 = "m^(-2/3)"
DATUM = "above ground; with station_height, above sea level"
HEIGHTS = "height, altitude, alt, h, z, elevation"
s.symbol("h", "m", "height above ground", ">= 0", (0, 20000), name="height", decay=1000)
s.symbol("h_0", "m", "height of the antenna above ground", ">= 0", (0, 5000), name=naming.ANTENNA_HEIGHT, default="0")
s.symbol("Z", "m", "height at which turbulence ends", "(0, 40000]", (10000, 30000), name="turbulence_height",
         default="20000")
s.symbol("v_g", "m/s", "wind speed at the ground", ">= 0", (0, 20),
         name=Naming("ground_wind", "wind, wind speed, surface wind, ground wind speed"))
s.symbol("v_rms", "m/s", "r.m.s. wind speed along the vertical", ">= 0", (5, 40),
         name=Naming("rms_wind", "v rms, rms wind speed, wind, wind speed"), default="21")
s.symbol("C_0", CN2, "structure parameter at the ground", ">= 0", (1e-15, 1e-12),
         name=Naming("ground_cn2", "cn2, c0, surface cn2"), default="1.7e-14")
s.symbol("C_n2", CN2, "structure parameter of turbulence", tex="C_n^2")
s.symbol("h_m", "m", f"heights of a measured profile, {DATUM}", ">= -1000", (0, 30000),
         name=Naming("profile_height", HEIGHTS), axis="profile_height")
s.symbol("C_m", CN2, "measured structure parameter at each height; replaces the model", ">= 0", (1e-18, 1e-14),
         name=Naming("profile_cn2", "cn2"), axis="profile_height")
s.symbol("h_l", "m", f"heights of thin layers, {DATUM}", ">= -1000", (0, 20000), name=Naming("layer_height", HEIGHTS),
         axis="layer_height", fewest=1)
s.symbol("J_l", "m^(1/3)", "structure parameter of each layer, times its thickness; replaces the model", ">= 0",
         (1e-15, 1e-12), name=Naming("layer_cn2dh", "cn2 dh, cn2*dh, cn2 dz, cn2, J, strength"), axis="layer_height")
s.symbol("F_l", "1", "each layer's share of the turbulence; replaces the model", "[0, 1]", (0.01, 0.45),
         name=Naming("layer_fraction",
                     "fraction, frac, share, weight, fractional cn2, cn2 fraction, relative strength"),
         axis="layer_height", companion="reference_r0")
s.symbol("r_ref", "m", "known coherence length at the zenith, which a profile's shares make up", "> 0", (0.05, 0.25),
         name=Naming("reference_r0", "r0", plausible=Plausible(0.003, 5, "m")), idle="It goes with layer_fraction.")
s.symbol("lam_ref", "um", "wavelength of that coherence length", "> 0", (0.5, 1.6),
         name=Naming("reference_wavelength", hints="seeing wavelength, r0 wavelength, ref wavelength"),
         default="0.5", tex=r"\lambda_{\mathrm{ref}}")
s.symbol("h_s", "km", "height of the ground above sea level, for a profile whose heights are above sea level",
         "[-1, 30]", (0, 3), name=naming.STATION_HEIGHT, default="0",
         idle="The model of turbulence starts at the ground, wherever that is; a measured profile can describe a site.")
s.symbol("S", "1", "factor on the whole profile, modelled or measured", "> 0", (0.2, 5), name="cn2_scale")
s.symbol("z", "m", "a height above ground, on the scale of the profile's heights")
s.symbol("i", "1", "number of the layer", ">= 1", (1, 139), name="layer", whole=True)
s.symbol("h_i", "m", "thickness of the layer")
s.symbol("h_top", "m", "height of the layer's top")
s.symbol("j", "1", "number of a layer below", ">= 1", (1, 139))
s.symbol("k", "1/m", "wavenumber", "> 0", (4e5, 8e6), name="wavenumber")
s.symbol("zeta", "deg", "zenith angle", "[0, 90)", (0, 85), name="zenith_angle")

# The arguments and limits of every integral along the path.
PATH, OPTIONS = "h_0 v_rms C_0", "Z h_m C_m h_l J_l F_l r_ref lam_ref h_s S"
path_limits = [
    s.requirement("h_0 < Z", "the antenna must be below the top of the turbulence"),
    s.limit("h_m[1] <= z(h_0) and z(Z) <= h_m[count(h_m)]",
            "the profile does not span the path; beyond it, C_n^2 is taken as zero and the wind as constant"),
    *(
        limit for heights in ("h_m", "h_l") for limit in (
            s.caution(f"{heights}[1] <= z(h_0) + 300[m]", "the profile starts far above the ground; "
                      "if its heights are above sea level, give station_height"),
            s.caution(f"z(0) <= {heights}[1] + 1e-6[m]", "the profile starts below the ground, and that part does not "
                      "count; with station_height, its heights are taken as above sea level"),
        )
    ),
    s.caution("h_0 == 0 or z(h_0) <= h_l[1]", "a layer is below the antenna, and does not count"),
    s.caution("abs(sum(F_l[i], i, 1, count(F_l)) - 1) <= 0.02", "the shares do not add up to 1, and are scaled so"),
]

unknown_wind = s.equation({0: "v_g"}, "Ground wind when unknown", "v_g = 2.8[m/s]")
unknown_wind_2 = s.equation({2: "v_g"}, "Ground wind when unknown", "v_g = 2.3[m/s]", revises=unknown_wind,
    source=Provenance("text", "§5.1.4 of the Chinese text; its §5.1.1 still has 2.8"))
UNKNOWN_WIND = (unknown_wind, unknown_wind_2)

eq5 = s.equation({0: "5"}, "R.m.s. wind speed", "v_rms = sqrt(v_g**2 + 30.69[m/s]*v_g + 348.91[m**2/s**2])")
eq5_2 = s.equation({2: "5"}, "R.m.s. wind speed", "v_rms = sqrt(v_g**2 + 33.11[m/s]*v_g + 360.31[m**2/s**2])",
    revises=eq5, source=Provenance("secondary", "two third-party transcriptions"))

s.equation("z", "From the ground to the profile's datum", "z(h) = h + h_s*scale(m/km)", source=OURS)
PROFILE_TOP, LAYER_TOP = "h_m[count(h_m)]", "h_l[count(h_l)]"
for kind, highest in (("samples", f"max({PROFILE_TOP}, {LAYER_TOP})"), ("profile", PROFILE_TOP), ("layers", LAYER_TOP)):
    s.stand_in(s.equation(f"Z_{kind}", f"Top of the measured {kind}, or 20 km if that is higher",
                          f"Z = max({highest} - z(0), 20000[m])", source=OURS))
# Of the records named C_n2, a call takes the first whose inputs it has. So the model comes last.
SCALED = Provenance("inferred", "not from a Recommendation: the profile keeps its shape", in_recommendation=False)
s.equation("scaled_cn2", "The profile, scaled to a site's seeing", "C_n2(h) = S*C_unscaled(h)", source=SCALED)
measured = s.equation("measured_cn2", "Measured profile, linear between its samples",
    "C_n2(h) = cases((interp(z(h), h_m, C_m), h_m[1] <= z(h) <= h_m[count(h_m)]), 0)", source=OURS)
# Under an integral over h, these two turn it into a sum over the layers.
thin = s.equation("layered_cn2", "Measured thin layers", "C_n2(h) = impulses(z(h), h_l, J_l)", source=OURS)
shares = s.equation("shared_cn2", "Thin layers, as shares of a known coherence length", """C_n2(h) =
    1[m**(1/3)]*(r_fit(lam_ref, 90[deg], 1[m**(1/3)], 0, 0)/r_ref)**(5/3)
    *impulses(z(h), h_l, F_l)/sum(F_l[i], i, 1, count(F_l))""", source=OURS)
eq6 = s.equation("6", "Hufnagel-Valley 5/7 profile", """C_n2(h) =
    8.148e-56[s**2/m**(38/3)]*v_rms**2*h**10*exp(-h/1000[m]) + 2.7e-16[m**(-2/3)]*exp(-h/1500[m])
    + C_0*exp(-h/100[m])""", source={2: UNCHANGED})
s.function("C_unscaled(h)", measured, thin, shares, eq6)

layers = s.limit("i <= 139")
eq7 = s.equation("7", "Layer grid", "h_i(i) = 1[m]*exp((i - 1)/20)", limits=[layers])
top = s.equation("layer_top", "Top of a layer", "h_top = sum(cases((h_i(j), j <= i), 0), j, 1, 139)", source=OURS)

wavenumber = s.equation("k", "Wavenumber", "k = 2*pi/lam*scale(um/m)")
zenith = s.equation("zeta", "Zenith angle", "zeta = 90[deg] - theta", source=OURS)

s.symbol("epsilon", "arcsec", "seeing: the width of a star's image at the zenith, at half its peak", "> 0", (0.4, 3),
         name=Naming("seeing", plausible=Plausible(0.1, 30, "arcsec")))
s.symbol("r_own", "m", "coherence length of the unscaled profile, at the zenith and the same wavelength", "> 0",
         (0.03, 0.25), name="coherence_length")
SEEING = Provenance("inferred", "not from a Recommendation: a long exposure through Kolmogorov turbulence",
                    in_recommendation=False)
from_seeing = s.equation("r_seeing", "Coherence length from the seeing",
    "r_ref = 0.98[rad]*scale(arcsec/rad)*lam_ref*scale(m/um)/epsilon", source=SEEING)
to_scale = s.equation("cn2_scale", "Factor that gives a profile that coherence length", "S = (r_own/r_ref)**(5/3)",
    source=SCALED)

rms_wind_speed = s.method("rms_wind_speed", "R.m.s. wind speed", "v_g", *UNKNOWN_WIND, eq5, eq5_2,
    rises_with="ground_wind")
structure_parameter = s.method("structure_parameter", "Structure parameter of turbulence", "h v_rms C_0", eq6,
    rises_with="rms_wind ground_cn2")
layer_thickness = s.method("layer_thickness", "Thickness of an integration layer", "i", eq7, limits=[layers],
    rises_with="layer")
layer_top = s.method("layer_top", "Height of an integration layer's top", "i", top,
                     limits=[s.requirement("i <= 139", "there are 139 layers")], rises_with="layer")
seeing_coherence_length = s.method("seeing_coherence_length", "Coherence length from the seeing", "epsilon lam_ref",
    from_seeing, rises_with="reference_wavelength", falls_with="seeing")
turbulence_scale = s.method("turbulence_scale", "Factor that scales a profile to a known coherence length",
    "r_own r_ref", to_scale, rises_with="coherence_length", falls_with="reference_r0")

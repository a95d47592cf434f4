"""P.1621 §3.1: background noise from the sky."""

from .base import OPTICS, OURS, P1621, SPANISH

s = P1621.section("noise", "Background noise", "§3.1", OPTICS)
RADIANCE = "W/m^2/um/sr"
s.symbol("theta_r", "rad", "field of view of the receiver", "[0, 6.3]", (1e-6, 1e-2), name="field_of_view")
s.symbol("A_r", "m^2", "area of the receiver", ">= 0", (0.001, 10), name="receiver_area")
s.symbol("dlam", "um", "bandwidth of the receiver", ">= 0", (1e-4, 0.1), name="bandwidth", tex=r"\Delta\lambda")
s.symbol("H", RADIANCE, "radiance of the sky", ">= 0", (1e-9, 300), name="radiance")
s.symbol("sky", "1", "state of the sky", choices=("bright", "normal", "overcast", "night"), default="normal",
         tex=r"\text{sky}")
s.symbol("P_back", "W", "background noise power")

table1 = s.table(
    "table1", "Radiance of the sky",
    f"frequency [THz], wavelength [um], bright [{RADIANCE}], normal [{RADIANCE}], overcast [{RADIANCE}]",
    """
    566.0  0.530  303.4  101.6  71.75
    352.9  0.850  122.3  42.58  30.3
    310.9  0.965  64.62  25.12  18.63
    283.0  1.06   54.45  25.32  17.99
    200.0  1.50   13.01   6.00   4.44
    """,
)
s.column("Lambda", table1, "wavelength")
for sky in ("bright", "normal", "overcast"):
    s.column(f"H_{sky}", table1, sky)

# Beyond the table a straight line would turn negative.
daylight = [
    f"(cases((interp(lam, Lambda, H_{sky}), lam <= 1.50[um]), interp_loglog(lam, Lambda, H_{sky})), sky == '{sky}')"
    for sky in ("bright", "normal", "overcast")
]
s.constant("H_night", "1e-9", "W/m**2/um/sr", "radiance of the night sky", source=SPANISH)
radiance = s.equation("radiance", "Table 1, interpolated linearly, and continued as a power law",
    f"H = cases({', '.join(daylight)}, H_night)", source=OURS, on_demand=True)
eq1 = s.equation("1", "Background noise power", "P_back = pi*theta_r**2*A_r*dlam*H/4")

sky_radiance = s.method(
    "sky_radiance", "Radiance of the sky", "lam sky", radiance,
    limits=[s.limit("sky == 'night' or 0.53[um] <= lam <= 1.5[um]", "Table 1 ends there")],
    note="The text gives five wavelengths only; the lines between them, and the power law beyond, are ours.",
)
background_noise_power = s.method("background_noise_power", "Background noise power", "theta_r A_r dlam H", eq1,
    rises_with="field_of_view receiver_area bandwidth radiance")

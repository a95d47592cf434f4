"""P.1622 Annex 2: Rayleigh and Mie scattering, summed layer by layer."""

from ..core.records import Provenance
from ..vocabulary.naming import Naming
from . import mie
from .base import P1622

s = P1622.section("scattering", "Scattering, in detail", "Annex 2", mie.s)
s.symbol("h", "km", "height above sea level", "[-1, 100]", (0, 30), name="height")
s.symbol("i", "1", "number of the step", ">= 0", (0, 31), name="step", whole=True)
s.symbol("h_i", "km", "height reached after that step")
s.symbol("sigma_R", "m^2", "Rayleigh cross-section", ">= 0", (2e-34, 7e-31), name="rayleigh_cross_section")
s.symbol("beta_A0", "1/km", "aerosol scattering coefficient at sea level", ">= 0", (0.06, 0.17),
         name="aerosol_coefficient", tex=r"\beta_A(0)")
s.symbol("n_R", "1/m^3", "number density of air")
s.symbol("n_A", "1/m^3", "number density of aerosols")
s.symbol("h_m", "km", "heights above sea level of measured densities", "[-1, 100]", (0, 30),
         name=Naming("density_height", "height, altitude, alt, h, z"),
         axis="density_height")
s.symbol("n_Rm", "1/m^3", "measured density of air at each height", ">= 0", (4e23, 2.5e25), name="air_density",
         axis="density_height")
s.symbol("n_Am", "1/m^3", "measured density of aerosols at each height", ">= 0", (2e4, 2e8), name="aerosol_density",
         axis="density_height")
s.symbol("beta_R", "1/km", "Rayleigh scattering coefficient")
s.symbol("beta_A", "1/km", "aerosol scattering coefficient")
s.symbol("beta_T", "1/km", "extinction coefficient")
s.symbol("tau_T", "1", "optical depth from the station to 30 km", ">= 0", (0.001, 0.3), name="optical_depth",
         tex=r"\tau'_T")

table3 = s.table(
    "table3", "Scattering by wavelength", "wavelength [um], cross_section [m^2], aerosol_coefficient [1/km]",
    """
    0.50 6.735e-31 0.167;  0.55 4.563e-31 0.158;  0.60 3.202e-31 0.150;  0.65 2.313e-31 0.142
    0.70 1.713e-31 0.135;  0.80 9.989e-32 0.127;  0.90 6.212e-32 0.120;  1.06 3.320e-32 0.113
    1.26 1.600e-32 0.108;  1.67 5.210e-33 0.098;  2.17 1.800e-33 0.085;  3.50 2.681e-34 0.070
    4.00 1.571e-34 0.063
    """,
)
table4 = s.table(
    "table4", "Number densities by height", "height [km], aerosol_density [1/m^3], air_density [1/m^3]",
    """
     0 2.0e8 2.548e25;   1 8.7e7 2.312e25;   2 3.8e7 2.093e25;   3 1.6e7 1.891e25
     4 7.2e6 1.704e25;   5 3.1e6 1.532e25;   6 1.3e6 1.373e25;   7 4.0e5 1.227e25
     8 1.4e5 1.093e25;   9 5.0e4 9.713e24;  10 2.6e4 8.599e24;  11 2.3e4 7.586e24
    12 2.1e4 6.487e24;  13 2.3e4 5.544e24;  14 2.5e4 4.739e24;  15 4.1e4 4.050e24
    16 6.7e4 3.462e24;  17 7.3e4 2.959e24;  18 8.0e4 2.530e24;  19 9.0e4 2.163e24
    20 8.6e4 1.849e24;  21 8.2e4 1.574e24;  22 8.0e4 1.341e24;  23 7.6e4 1.144e24
    24 5.2e4 9.760e23;  25 3.6e4 8.335e23;  26 2.5e4 7.123e23;  27 2.4e4 6.092e23
    28 2.2e4 5.214e23;  29 2.0e4 4.466e23;  30 1.9e4 3.848e23
    """,
)
s.column("lam_T3", table3, "wavelength")
s.column("sigma_T3", table3, "cross_section")
s.column("beta_T3", table3, "aerosol_coefficient")
s.column("h_T4", table4, "height")
s.column("n_A_T4", table4, "aerosol_density")
s.column("n_R_T4", table4, "air_density")

READING = Provenance("inferred", "our reading of the text's words on interpolation and steps")
tabulated = [s.limit("0.5[um] <= lam <= 4[um]", "Table 3 ends there")]
cross_section = s.equation("sigma_R", "Rayleigh cross-section, from Table 3",
    "sigma_R = interp_logy(lam, lam_T3, sigma_T3)", limits=tabulated, source=READING)
aerosol = s.equation("beta_A0", "Aerosol coefficient at sea level, from Table 3",
    "beta_A0 = interp_loglog(lam, lam_T3, beta_T3)", limits=tabulated, source=READING)
for density, what in (("n_R", "air"), ("n_A", "aerosols")):
    s.equation(f"measured_{density}", f"Density of {what}, measured",
        f"{density}(h) = interp(min(max(h, h_m[1]), h_m[count(h_m)]), h_m, {density}m)", source=READING)
    s.equation(density, f"Density of {what}, from Table 4", f"{density}(h) = interp(h, h_T4, {density}_T4)")

eq12 = s.equation("12", "Rayleigh scattering coefficient", "beta_R(h) = sigma_R*n_R(h)*1e3[m/km]")
eq13 = s.equation("13", "Aerosol scattering coefficient", "beta_A(h) = beta_A0*n_A(h)/n_A(0)")
eq14 = s.equation("14", "Extinction coefficient", "beta_T(h) = beta_R(h) + beta_A(h)")
s.equation("h_i", "Steps of 1 km, the last shortened", "h_i(i) = min(h_E + i*1[km], 30[km])", source=READING)
eq15 = s.equation("15", "Optical depth",
    "tau_T = sum((beta_T(h_i(i)) + beta_T(h_i(i - 1)))/2*(h_i(i) - h_i(i - 1)), i, 1, 31)")
eq16 = s.equation("16", "Attenuation by scattering", "A_S ≈ 4.3429[dB]/sind(theta)*tau_T")

HELD = "the densities are held constant beyond the measured heights"
scattering_attenuation = s.method(
    "scattering_attenuation", "Attenuation by Rayleigh and Mie scattering", "lam h_E theta",
    cross_section, aerosol, eq15, eq16, optional="sigma_R beta_A0 h_m n_Rm n_Am",
    limits=[
        *tabulated, s.limit("h_E >= 0[km]", "Table 4 starts at sea level"),
        s.limit("h_m[1] <= h_E and 30[km] <= h_m[count(h_m)]", HELD),
        s.limit("h_m[1] <= 0[km] and n_Am[1] > 0", f"(13) divides by the density at sea level; {HELD}"),
    ],
    falls_with="wavelength station_height elevation",
)

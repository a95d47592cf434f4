"""From Kolmogorov's two-thirds law, Snell's law and geometry to the formulas of P.1621."""

from ..core.theory import Approximation, Derivation, Line, classify
from ..vocabulary import literature as books
from . import coherence, isoplanatic, noise, point_ahead, profile, refraction, temporal
from .base import P1621

# A comparison is to hold for any profile, and not for the text's model alone. So each of its points has another:
# a ground layer, a background, and a layer aloft, of strengths and heights that vary; and likewise for the wind.
ANY_PROFILE = (
    "C_n2(h) = C_0*exp(-h/h_ground) + C_free*(1 + h/5000)**-2 + C_aloft*exp(-((h - h_aloft)/3000)**2)",
    "v(h) = v_g + v_jet*exp(-((h - h_jet)/5000)**2)",
)
PROFILES = {
    "h_ground": (100, 1000), "C_free": (1e-18, 1e-16), "C_aloft": (1e-18, 1e-16), "h_aloft": (3000, 16000),
    "v_jet": (0, 50), "h_jet": (8000, 14000),
}
ON_THE_GROUND = {"h_0": 0}


# §3.1: background noise

d = Derivation(noise.s, "field-of-view", "From the radiance of the sky to the noise power")
power = d.law("The meaning of radiance",
    "Radiance $H$ is power for each unit of area, of solid angle and of wavelength. A receiver that sees a solid "
    "angle $Omega$ of an even sky collects",
    "P_back = H*A_r*Omega*dlam", books.RYBICKI_LIGHTMAN)
d.law("The solid angle of a cone", "The field of view is a cone of full angle $theta_r$, whose solid angle is the sum "
    "of its rings",
    "Omega = integral(2*pi*sin(x), x, 0, theta_r/2)", books.RYBICKI_LIGHTMAN)
d.integrate("That is", "x")
cone = d.expand_cosines("The field is narrow", 2, Approximation("the fourth power of the field of view", "2.2e-4"))
d.substitute("So the power is", cone, on=power)
d.meets(noise.eq1)

classify(noise.s, constant="H_night", data="radiance")


# §4: refraction

d = Derivation(refraction.s, "density", "From the density of air to its refractive index")
index = d.law("The law of Gladstone and Dale",
    "Each molecule adds the same amount to the index of a thin gas. So $n - 1$ goes as the density $rho$, from its "
    "value in standard air of density $rho_s$",
    "n_TP = 1 + (n_eff - 1)*rho/rho_s", books.BORN_WOLF)
air = d.law("The law of perfect gases", "With $T$ in °C and the gas constant $R$, the density is",
    "rho = P/(R*(T + 273.15))", books.WALLACE_HOBBS)
standard = d.put("Standard air has 15 °C and 1013.25 hPa", "rho = rho_s", "T = 15", "P = 1013.25")
d.put("With the gas constant of dry air, for hPa", "R = 2.8705")
d.agrees("This is the density of the standard atmosphere, in kg/m³", "rho_s = 1.225", rounded="1.225")
d.substitute("The gas constant drops out of the index", air, standard, on=index)
d.differs(refraction.eq3, "The two agree at 15 °C. Away from it the text's 0.0366, which is ten times 1/273.15, tells",
    "4.08", "eq3-temperature", origin=1)

d = Derivation(refraction.s, "flat-air", "From Snell's law to the observed elevation")
d.law("Snell's law",
    "In flat layers of air, the index times the cosine of the elevation is the same at every height. Above the air "
    "the index is 1, and the elevation is the true one",
    "n_TP*cos(theta_obs) = cos(theta_t)", books.BORN_WOLF)
d.solve("So at the ground the satellite is seen at", "theta_obs")
d.meets(refraction.eq4)

classify(refraction.s, fit_to_measurements="2 3")


# §5.1.1: the spectrum of turbulence, on which all that follows rests

d = Derivation(profile.s, "kolmogorov", "From the two-thirds law to Kolmogorov's spectrum",
    given=ANY_PROFILE, ranges=PROFILES)
two_thirds = d.law("Kolmogorov's two-thirds law",
    "Energy passes from large eddies to small ones at one rate. That leaves one form for $D_n(r)$, the mean square "
    "difference of the refractive index between two points a distance $r$ apart. Its strength at a height $h$ is "
    "the structure parameter",
    "D_n(r) = C_n2(h)*r**(2/3)", books.TATARSKI)
d.law("The spectrum of an isotropic field",
    "The same mean square is a sum over eddies of every wavenumber $kappa$, whose strengths are the spectrum "
    "$Phi(kappa)$",
    "D_n(r) = 8*pi*integral(kappa**2*Phi(kappa)*(1 - sin(kappa*r)/(kappa*r)), kappa, 0, oo)", books.TATARSKI)
transform = d.substitute("So the spectrum must satisfy", two_thirds)
trial = d.let("Try a power of the wavenumber, with a factor $B$ that is yet to be found",
    "Phi(kappa) = B*kappa**(-11/3)")
with_trial = d.substitute("Then", trial, on=transform)
scaled = d.let("Measure the wavenumber against the distance", "x = kappa*r")
d.change_variable("Both sides now have the same power of $r$, so the trial was right", "kappa", scaled, on=with_trial)
d.look_up("The integral is a number", "integral(x**(-5/3)*(1 - sin(x)/x), x, 0, oo) = gamma(-5/3)/2")
factor = d.solve("That gives the factor", "B")
spectrum = d.substitute("And so the spectrum is", factor, on=trial)
d.agrees("This is Kolmogorov's spectrum", "Phi(kappa) = 0.033*C_n2(h)*kappa**(-11/3)", books.TATARSKI, rounded="0.033")

d = Derivation(profile.s, "fresnel", "How a thin layer makes a wave scintillate", given=ANY_PROFILE, ranges=PROFILES)
eddies = d.recall("The eddies have Kolmogorov's spectrum", spectrum)
d.law("Rytov's approximation",
    "In weak turbulence each layer acts alone. It wrinkles the phase of a plane wave of wavenumber $k$, and over the "
    "distance $s$ to the receiver, diffraction turns the finer wrinkles into bright and dark patches. The receiver "
    "passes a share $F(kappa)$ of those of each size. Each metre of path adds this to the variance of the log "
    "irradiance",
    "q(s) = 8*pi**2*k**2*integral(kappa*Phi(kappa)*F(kappa)*(1 - cos(kappa**2*s/k)), kappa, 0, oo)", books.TATARSKI)
any_receiver = d.substitute("With the spectrum", eddies)
at_a_point = d.put("A receiver that is a point passes all sizes", "F(kappa) = 1")
fresnel = d.let("Measure the wavenumber against the Fresnel zone", "u = kappa**2*s/k")
d.change_variable("The distance comes out of the integral", "kappa", fresnel, on=at_a_point)
point_receiver = d.look_up("What is left is a number",
    "integral(u**(-11/6)*(1 - cos(u)), u, 0, oo) = -gamma(-5/6)*cos(5*pi/12)")
d.agrees("This is the usual result for a plane wave", "q(s) = 2.25*k**(7/6)*C_n2(h)*s**(5/6)", books.ANDREWS_PHILLIPS,
    rounded="2.25")

classify(profile.s, fit_to_measurements="6", constant="v_g", definition="z k zeta 7 scaled_cn2",
    computation="layer_top shared_cn2", fit_to_theory="r_seeing", theory="cn2_scale",
    choice="Z_samples Z_profile Z_layers", data="measured_cn2 layered_cn2")


# §5.1.2: the coherence length

d = Derivation(coherence.s, "phase", "From the two-thirds law to the coherence length r₀",
    given=ANY_PROFILE, ranges=PROFILES)
index = d.recall("The refractive index follows the two-thirds law", two_thirds)
d.law("Phase gathered along straight rays",
    "Two parallel rays of wavenumber $k$, a distance $r$ apart, gather the phase $k$ times the index along their "
    "paths. The mean square of the difference pairs each point of one ray with the points a distance $x$ further "
    "along both. Each metre of path at the height $h$ adds",
    "w(r, h) = 2*k**2*integral(D_n(sqrt(r**2 + x**2)) - D_n(x), x, 0, oo)", books.TATARSKI)
pairs = d.substitute("With the two-thirds law", index)
scaled = d.let("Measure that distance against the separation", "u = x/r")
d.change_variable("The separation comes out of the integral", "x", scaled, on=pairs)
phase_per_metre = d.look_up("What is left is a number",
    "integral((1 + u**2)**(1/3) - u**(2/3), u, 0, oo) = sqrt(pi)*gamma(1/6)/(5*gamma(2/3))")
slant_path = d.law("The slant path through flat layers",
    "From an antenna at the height $h_0$, at the zenith angle $zeta$, the distance to the height $h$ is",
    "s(h) = (h - h_0)/cos(zeta)", books.TRIANGLES)
d.law("Independent layers add",
    "The layers are independent, so their mean squares add along the path, up to the height $Z$ at which turbulence "
    "ends",
    "D_phi(r) = integral(w(r, h)*diff(s(h), h), h, h_0, Z)", books.RODDIER)
phase = d.substitute("This is the structure function of the phase at the antenna", phase_per_metre, slant_path)
coherent_area = d.law("Fried's coherence length",
    "The fields at two points are correlated by $exp(-D_phi(r)/2)$. Summed over the plane, that is the area over "
    "which the wave is coherent. Fried's $r_0$ is the diameter of a disc of that area",
    "pi*r_0**2/4 = integral(2*pi*r*exp(-D_phi(r)/2), r, 0, oo)", books.FRIED_1966)
in_short = d.let("Write $b$ for all that stands before the power of $r$", "D_phi(r) = b*r**(5/3)")
area = d.substitute("The area is then", in_short, on=coherent_area)
exponent = d.let("Take the exponent as the variable", "u = b*r**(5/3)/2")
d.change_variable("So that $b$ comes out of the integral", "r", exponent, on=area)
d.look_up("What is left is a gamma function", "integral(u**(1/5)*exp(-u), u, 0, oo) = gamma(6/5)")
disc = d.solve("So the diameter is", "r_0")
strength = d.solve("Or, the other way round", "b")
phase_by_r_0 = d.substitute("That gives the structure function in terms of $r_0$ alone", strength, on=in_short)
d.agrees("This is Fried's form", "D_phi(r) = 6.88*(r/r_0)**(5/3)", books.FRIED_1966, rounded="6.88")
d.substitute("Now set the short form equal to the structure function of the path", in_short, on=phase)
of_the_path = d.solve("That gives $b$ for this path", "b")
d.substitute("And with it the coherence length", of_the_path, on=disc)
d.meets(coherence.eq8a, rounded="0.423")


def by_wavelength(d: Derivation) -> Line:
    """The step from a traditional form, in k and ζ, to that of the texts, in λ and θ."""
    traditional = d.lines[-1]
    wavenumber = d.record("The wavenumber in 1/m, for a wavelength in µm, is", profile.wavenumber)
    zenith = d.record("The zenith angle, for the elevation $theta$, is", profile.zenith)
    return d.substitute("In terms of the wavelength and the elevation", wavenumber, zenith, on=traditional)


d = Derivation(coherence.s, "8a-to-8b", "From (8a) to (8b) and (13)", given=ANY_PROFILE, ranges=PROFILES)
d.record("Start from the traditional form", coherence.eq8a)
by_wavelength(d)
d.differs(coherence.eq8b, "The printed constant is slightly high", "2.2e-4", "eq8b-constant")
d.record("Go on from the formula as it is printed", coherence.eq8b)
d.meets(coherence.eq13, "Let the three terms (9) to (11) add up to the integral",
    given=["C_wind = integral(C_n2(h), h, h_0, Z) - C_height - C_turb"])


# §5.1.3: the isoplanatic angle

d = Derivation(isoplanatic.s, "two-directions", "From the two-thirds law to the isoplanatic angle θ₀",
    given=ANY_PROFILE, ranges=PROFILES)
layer = d.recall("For two rays a distance $r$ apart, each metre of path adds this to the mean square difference of "
    "their phases", phase_per_metre)
path = d.recall("The distance from the antenna to the height $h$ is", slant_path)
d.law("Fried's isoplanatic angle",
    "Two rays that reach the antenna at a small angle to one another are apart by that angle times the distance. "
    "The isoplanatic angle is that at which the layers add up to a mean square difference of 1 rad²",
    "1 = integral(w(theta_0*s(h), h)*diff(s(h), h), h, h_0, Z)", books.FRIED_1982)
d.substitute("The secant enters twice: by the separation of the rays, and by the path in each layer", layer, path)
d.solve("So the angle is", "theta_0")
d.meets(isoplanatic.eq14a, "Take the antenna on the ground", rounded="2.914", ranges=ON_THE_GROUND)
d.differs(isoplanatic.eq14a, "For a raised antenna, the text weighs a layer by $h$ and not by $h - h_0$", "-0.810",
    "eq14-weight", rounded="2.914")

d = Derivation(isoplanatic.s, "14a-to-14b", "From (14a) to (14b) and (18)", given=ANY_PROFILE, ranges=PROFILES)
d.record("Start from the traditional form", isoplanatic.eq14a)
by_wavelength(d)
d.differs(isoplanatic.eq14b, "The printed constant is slightly high", "8.0e-4", "eq14b-constant")
d.record("Go on from the formula as it is printed", isoplanatic.eq14b)
d.meets(isoplanatic.eq18, "Let the three terms (15) to (17) add up to the integral, for an antenna on the ground",
    given=["C_wind = integral(C_n2(h)*h**(5/3), h, h_0, Z) - C_height - C_turb"], ranges=ON_THE_GROUND)


# The integrals of the model, term by term

d = Derivation(coherence.s, "6-to-9", "From the profile (6) to (9), (10) and (11)", formerly="6-to-10 6-to-11")
model = d.record("The model has a term for the wind, one for the height and one for the ground", profile.eq6)
d.let("Its integral from the antenna up to 20 km is", "W = integral(C_n2(h), h, h_0, 20000)")
total = d.substitute("Written out", model)
d.take_terms("The wind's part is", "C_wind", having="v_rms")
d.fits(coherence.eq9, "", "6.6e-4")
d.take_terms("The part that depends on the height alone is", "C_height", lacking="v_rms C_0", on=total)
d.integrate("That is elementary", "h")
d.meets(coherence.eq10, rounded="6.5594e-19")
d.take_terms("The ground's part is", "C_turb", having="C_0", on=total)
d.integrate("That is elementary too", "h")
d.meets(coherence.eq11, rounded="1.383899e-85")

d = Derivation(isoplanatic.s, "6-to-15", "From the profile (6) to (15), (16) and (17)", formerly="6-to-16 6-to-17")
model = d.record("The model has a term for the wind, one for the height and one for the ground", profile.eq6)
d.let("Its weighted integral from the antenna up to 20 km is", "W = integral(C_n2(h)*h**(5/3), h, h_0, 20000)")
total = d.substitute("Written out", model)
d.take_terms("The wind's part is", "C_wind", having="v_rms")
d.fits(isoplanatic.eq15, "", "-1.8e-4")
d.take_terms("The part that depends on the height alone is", "C_height", lacking="v_rms C_0", on=total)
d.fits(isoplanatic.eq16, "", "-0.197", finding="eq16-fit", scale="of the peak")
d.take_terms("The ground's part is", "C_turb", having="C_0", on=total)
d.fits(isoplanatic.eq17, "", "0.0919", scale="of the peak", ranges={"C_0": 1.7e-14, "h_0": (0, 1000)})

classify(coherence.s, definition="12")


# §5.1.4: the time constant

for edition, wind, r_m_s, rounded in (
    (0, temporal.eq19, profile.eq5, "30.69 348.91"), (2, temporal.eq19_2, profile.eq5_2, "33.11 360.31"),
):
    d = Derivation(profile.s, f"19-to-5-edition-{edition}",
    f"From the wind (19) to its r.m.s. (5), in edition {edition}")
    bufton = d.record("The wind is that at the ground, and a jet stream", wind)
    d.let("Take its mean square between 5 and 20 km", "v_rms**2 = integral(v(h)**2, h, 5000, 20000)/15000")
    d.substitute("Written out", bufton)
    d.integrate_numerically("The square has three terms, each a number times a power of $v_g$", "h")
    d.solve("So the r.m.s. wind is", "v_rms")
    d.meets(r_m_s, rounded=rounded)

d = Derivation(temporal.s, "greenwood", "From frozen turbulence to Greenwood's frequency and the time constant τ₀",
    given=ANY_PROFILE, ranges=PROFILES, formerly="constant-of-21")
layer = d.recall("For two rays a distance $r$ apart, each metre of path adds this to the mean square difference of "
    "their phases", phase_per_metre)
path = d.recall("The distance from the antenna to the height $h$ is", slant_path)
d.law("Taylor's frozen turbulence",
    "The wind carries the eddies across the beam before they change. In a time $t$, a layer moves by $v(h)*t$, so "
    "the phase at the antenna changes as it would between two rays that far apart",
    "D_t(t) = integral(w(v(h)*t, h)*diff(s(h), h), h, h_0, Z)", books.RODDIER)
moving = d.substitute("That is", layer, path)
d.record("The text has a name for the integral", temporal.eq20)
weighted = d.solve("So that", "integral(C_n2(h)*v(h)**(5/3), h, h_0, Z)")
in_time = d.substitute("The mean square change of the phase is then", weighted, on=moving)
transform = d.law("The spectrum of a random signal",
    "The same mean square is a sum over the frequencies $f$ of the phase, whose strengths are its spectrum $S(f)$",
    "D_t(t) = 2*integral(S(f)*(1 - cos(2*pi*f*t)), f, 0, oo)", books.TATARSKI)
trial = d.let("Try a power of the frequency, with a factor $B$ that is yet to be found", "S(f) = B*f**(-8/3)")
with_trial = d.substitute("Then", in_time, trial, on=transform)
scaled = d.let("Measure the frequency against the time", "x = 2*pi*f*t")
d.change_variable("Both sides now have the same power of $t$, so the trial was right", "f", scaled, on=with_trial)
d.look_up("The integral is a number", "integral(x**(-8/3)*(1 - cos(x)), x, 0, oo) = -gamma(-5/3)*cos(5*pi/6)")
factor = d.solve("That gives the factor", "B")
d.law("Greenwood's frequency",
    "A servo of first order corrects the phase below its bandwidth, and leaves what is faster. Greenwood's frequency "
    "is the bandwidth that leaves a mean square of 1 rad²",
    "1 = integral(S(f)*(f/f_G)**2/(1 + (f/f_G)**2), f, 0, oo)", books.GREENWOOD)
left_over = d.substitute("With the spectrum", trial, factor)
scaled = d.let("Measure the frequency against the bandwidth", "y = f/f_G")
d.change_variable("The bandwidth comes out of the integral", "f", scaled, on=left_over)
d.look_up("What is left is a number", "integral(y**(-2/3)/(1 + y**2), y, 0, oo) = pi")
bandwidth = d.solve("So the bandwidth is", "f_G")
d.agrees("This is Greenwood's result", "f_G = (0.102*k**2*v_53/cos(zeta))**(3/5)", books.GREENWOOD, rounded="0.102")
d.record("The text's time constant is its inverse", temporal.greenwood)
d.substitute("So", bandwidth)
d.solve("The time constant is", "tau_0")
by_wavelength(d)
d.differs(temporal.eq21, "The printed constant follows if Greenwood's factor of 0.10248 is cut to 0.1024", "4.6e-4",
    "eq21-greenwood", rounded="2.729e-8")
P1621.erratum("eq21-greenwood", "limitation", "unknown",
    "The constant of (21) is 0.05 % above what Greenwood's integral gives. The text follows the literature, which has "
    "0.1024 for a factor that is 0.10248.",
    size="0.00046", places={0: "§5.1.4 (21)", 2: "§5.1.4 (21)"}, proposal="None is needed; 2.728e-8 would be exact.")

classify(temporal.s, fit_to_measurements="19", definition="20 f_G", theory="slewing_wind",
    data="measured_wind layered_wind")


# §5.1.5: pointing ahead

d = Derivation(point_ahead.s, "light-time", "From the travel time of light to the point-ahead angle")
delay = d.law("The travel time of light",
    "The light that is seen now left the satellite, at the range $R$, a while ago, and the uplink will take as long "
    "again",
    "t = 2*R/c", books.VALLADO)
motion = d.law("Uniform motion", "Meanwhile the satellite moves across the line of sight, as the station sees it, by",
    "x = (v_S - v_E)*t", books.VALLADO)
d.law("The right triangle", "That distance subtends the angle by which the station must point ahead",
    "tan(theta_L) = x/R", books.TRIANGLES)
d.substitute("The range drops out", motion, delay)
d.solve("So the angle is", "theta_L")
d.expand("Both speeds are far below that of light", "v_S v_E", 1, Approximation("the cube of the angle", "9.0e-10"))
d.meets(point_ahead.eq22)

classify(point_ahead.s, constant="c", definition="exceeds")

"""From Kolmogorov's spectrum, the radiation of a dipole and Beer's law to the formulas of P.1622."""

from ..core.theory import Approximation, Derivation, classify, equation_in
from ..p1621 import derivations as turbulence
from ..p1621 import profile, refraction
from ..p1621.derivations import ANY_PROFILE, ON_THE_GROUND, PROFILES, by_wavelength
from ..vocabulary import literature as books
from . import link, mie, scattering, scintillation, wander
from .base import P1622
from .errata import SPANISH_ONLY

# Annex 2 and §3.1: scattering

d = Derivation(scattering.s, "rayleigh", "From the radiation of a dipole to Rayleigh's cross-section",
    ranges={"lam": (0.5, 4), "n": (1.0002, 1.0003), "N": (2e25, 3e25), "delta": (0, 0.05)})
radiated = d.law("Larmor's formula",
    "A dipole of amplitude $p$, oscillating at the angular frequency $omega$, radiates the mean power",
    "P = omega**4*p**2/(12*pi*epsilon_0*c**3)", books.JACKSON)
induced = d.law("The induced dipole",
    "Nitrogen and oxygen have no dipole of their own. The light's field $E$ induces one, by their polarisability "
    "$alpha$",
    "p = alpha*E", books.JACKSON)
intensity = d.law("The intensity of a plane wave", "The light brings, to each unit of area, the power",
    "S = epsilon_0*c*E**2/2", books.JACKSON)
frequency = d.law("Frequency and wavelength", "For a wavelength in metres", "omega = 2*pi*c/lam", books.JACKSON)
shape = d.law("King's factor",
    "A molecule that is not round scatters a little more, by a factor that follows from the depolarisation $delta$ "
    "of the scattered light",
    "F = (6 + 3*delta)/(6 - 7*delta)", books.BODHAINE)
d.let("The cross-section is the area that would catch the scattered power", "sigma_R = F*P/S")
by_molecule = d.substitute("Here is the fourth power of the wavelength", radiated, induced, intensity, frequency)
d.law("The law of Lorentz and Lorenz",
    "The same polarisability makes the refractive index $n$ of a gas with $N$ molecules in a cubic metre",
    "(n**2 - 1)/(n**2 + 2) = N*alpha/(3*epsilon_0)", books.BORN_WOLF)
polarisability = d.solve("So it can be had from the index", "alpha")
d.put("For standard air in visible light, in SI units", "n = 1.000278", "N = 2.547e25", "epsilon_0 = 8.8542e-12")
d.agrees("This is the polarisability of a molecule of air", "alpha = 1.9e-40", rounded="1.9e-40")
d.substitute("The cross-section is then", polarisability, shape, on=by_molecule)
d.agrees("This is Rayleigh's law as it is used for air",
    "sigma_R = 24*pi**3*(n**2 - 1)**2/(lam**4*N**2*(n**2 + 2)**2)*(6 + 3*delta)/(6 - 7*delta)", books.BODHAINE)
d.put("Take the wavelength in µm, Table 4's density at sea level, the index of standard air from P.1621, and the "
    "depolarisation of 0.035 that fits Table 3",
    "lam = lam/1e6", "N = 2.548e25", "n = n_eff", "delta = 0.035")
d.fits(scattering.cross_section, "At the table's own wavelengths, all but 1.06 µm", "-0.0084", given=[refraction.eq2],
    ranges={"lam": [0.5, 0.55, 0.6, 0.65, 0.7, 0.8, 0.9, 1.26, 1.67, 2.17, 3.5, 4]})
d.fits(scattering.cross_section, "Between them, the text interpolates a power law as an exponential", "0.116",
    finding="table3-interpolation", given=[refraction.eq2])

d = Derivation(scattering.s, "eq16-loss", "From Beer's law to the loss on a slant path")
beer = d.law("Beer's law",
    "Each slice of air takes the same share of the light that reaches it. So the share that is left falls "
    "exponentially with the optical depth $u$ of the path",
    "T = exp(-u)", books.RYBICKI_LIGHTMAN)
slant = d.law("The slant path through flat layers",
    "At the elevation $theta$, the path through each layer is longer than its thickness. For an optical depth "
    "$tau_T$ to the zenith",
    "u = tau_T/sin(theta)", books.TRIANGLES)
d.let("The loss in decibels is", "A_S = -10*log10(T)")
d.substitute("The logarithm undoes the exponential", beer, slant)
d.meets(scattering.eq16, rounded="4.3429")
d.put("§3.1 has the same, with its fitted optical depth", "tau_T = tau")
d.meets(mie.eq3, rounded="4.3429")

classify(scattering.s, definition="12 13 14", computation="h_i 15", fit_to_measurements="beta_A0",
    data="measured_n_R n_R measured_n_A n_A")
classify(mie.s, fit_to_theory="1a 1b 1c 1d 1a_cubic 1b_cubic 1c_cubic 1d_cubic 2", choice="a b c d")


# §4.1: scintillation

d = Derivation(scintillation.s, "rytov", "From a thin layer to Rytov's variance on a slant path",
    given=ANY_PROFILE, ranges=PROFILES)
layer = d.recall("Each metre of path, at the distance $s$ from a receiver that is a point, adds this to the variance "
    "of the log irradiance", turbulence.point_receiver)
path = d.recall("The distance from the antenna to the height $h$ is", turbulence.slant_path)
along_the_path = d.law("Independent layers add", "In weak turbulence the layers' variances add along the path",
    "var_ln = integral(q(s(h))*diff(s(h), h), h, h_0, Z)", books.ANDREWS_PHILLIPS)
rytov = d.substitute("The secant enters by the distance, to the power 5/6, and once more by the path in each layer",
    layer, path)
d.meets(scintillation.eq4a, "Take the antenna on the ground", rounded="2.253", ranges=ON_THE_GROUND)
d.differs(scintillation.eq4a, "For a raised antenna, (4a) weighs a layer by $h$ and not by $h - h_0$", "4.09",
    "eq4b-weight", rounded="2.253")

d = Derivation(scintillation.s, "uplink", "From a spherical wave to the scintillation of an uplink",
    given=ANY_PROFILE, ranges=PROFILES)
layer = d.recall("For a plane wave, each metre of path at the distance $s$ adds this to the variance",
    turbulence.point_receiver)
path = d.recall("The distance from the antenna to the height $h$ is", turbulence.slant_path)
d.law("Rytov's approximation for a spherical wave",
    "An uplink spreads from a point. A layer at the distance $s$, on a path of length $R$, then acts as it would on a "
    "plane wave from the distance $s*(1 - s/R)$",
    "var_up = integral(q(s(h)*(1 - s(h)/R))*diff(s(h), h), h, h_0, Z)", books.ANDREWS_PHILLIPS)
d.substitute("That is", layer, path)
d.approximate("The satellite is far beyond the turbulence", "R = oo",
    Approximation("the depth of the turbulence against the range, here for altitudes $H$ from 400 km up", "0.022",
        {"H": (4e5, 4e7)}, given=["R = H/cos(zeta)"]))
d.meets(scintillation.eq5, "This is Rytov's variance for a downlink into a point", given=[rytov])

d = Derivation(scintillation.s, "4a-to-4b", "From Rytov's variance to (4b) and (4c)",
    given=ANY_PROFILE, ranges=PROFILES, formerly="4a-to-4c")
d.recall("On the slant path the variance is", rytov)
in_nepers = by_wavelength(d)
d.differs(scintillation.eq4b, "The printed constant is slightly high", "7.0e-4", "eq4b-constant", rounded="1.924e8")
d.law("The variance of a multiple",
    "A level in decibels is $10/ln(10)$ times the natural logarithm, and a variance takes the square of a factor",
    "var_dB = (10/ln(10))**2*var_ln", books.PAPOULIS)
d.meets(scintillation.in_decibels)
d.substitute("So in decibels", in_nepers)
d.differs(scintillation.eq4c, "The printed constant is slightly low", "-0.0012", "eq4c-constant", rounded="3.622e9")

d = Derivation(scintillation.s, "aperture", "From the filter of a disc to aperture averaging",
    given=ANY_PROFILE, ranges=PROFILES)
layer = d.recall("Each metre of path, at the distance $s$, adds this to the variance in a receiver that passes a share "
    "$F(kappa)$ of the patches of each size", turbulence.any_receiver)
airy = d.law("Airy's pattern", "A disc of diameter $D$ averages over the patches that are smaller than itself",
    "F(kappa) = (2*J_1(kappa*D/2)/(kappa*D/2))**2", books.ANDREWS_PHILLIPS)
disc = d.substitute("For the disc", airy, on=layer)
path = d.recall("The distance from the antenna to the height $h$ is", turbulence.slant_path)
summed = d.recall("The layers add", along_the_path)
point = d.recall("For a receiver that is a point, they add up to", rytov)
ratio = d.let("The averaging factor is the disc's variance over that", "A = var_D/var_ln")
for_the_disc = d.put("Call the disc's variance $var_D$", "var_ln = var_D", on=summed)
whole = d.substitute("Without further approximation, it is", disc, path)
d.substitute("And the factor is", whole, point, on=ratio)
d.fits(scintillation.eq7, "Here the profile is the text's, at 1.55 µm and the zenith, for discs of 0.02 to 2 m. The "
    "next lines show where (7) comes from", "0.426", finding="eq7-fit", through=[scintillation.eq6],
    given=[profile.eq6, profile.wavenumber, profile.zenith],
    ranges={"lam": 1.55, "theta": 90, "h_0": 0, "Z": 20000, "v_rms": 21, "C_0": 1.7e-14})
wide = d.expand_cosines("A disc far wider than the Fresnel zone passes only large patches, for which the cosine's "
    "argument is small", 2,
    Approximation("the higher powers of that argument, here for discs of 1 to 2 m", "0.14",
        {"D": (1, 2), "s": (1000, 10000), "k": 4e6}), on=disc)
scaled = d.let("Measure the wavenumber against the disc", "x = kappa*D/2")
d.change_variable("The diameter comes out of the integral", "kappa", scaled, on=wide)
wide_layer = d.look_up("What is left is a number",
    "integral(x**(-2/3)*J_1(x)**2, x, 0, oo) = gamma(2/3)*gamma(7/6)/(2**(2/3)*gamma(5/6)**2*gamma(11/6))")
wide_path = d.substitute("Summed along the path", wide_layer, path, on=for_the_disc)
joined = d.let("The text joins this limit to that of a point, where the factor is 1, by adding their inverses",
    "A = 1/(1 + var_ln/var_D)")
d.substitute("The ratio of the two integrals is the scale height $z_0$ of (6), to the power 7/6", point, wide_path)
by_wavelength(d)
d.meets(scintillation.eq7, "Take the antenna on the ground", rounded="1.1e7", through=[scintillation.eq6],
    ranges=ON_THE_GROUND)
d.differs(scintillation.eq7, "For a raised antenna, (6) weighs a layer by $h$ and not by $h - h_0$", "2.98",
    "eq4b-weight", rounded="1.1e7", through=[scintillation.eq6], concerns=scintillation.eq6)

classify(scintillation.s, definition="8 8_dB")


# §4.2 and §4.3: angle of arrival and beam wander

d = Derivation(wander.s, "tilt", "From the phase to the angle of arrival", given=[*ANY_PROFILE, wander.eq9],
    ranges=PROFILES)
phase = d.recall("The mean square difference of phase between two points a distance $r$ apart is", turbulence.phase)
d.law("The phase of a tilted wave",
    "A plane wave that arrives at a small angle $beta$ reaches one edge of an aperture $D_R*beta$ earlier than the "
    "other, which is a phase of $k*D_R*beta$. An interferometer measures the angle by just that difference. So its "
    "variance in one plane is",
    "var_beta = D_phi(D_R)/(k*D_R)**2", books.TATARSKI)
by_edges = d.substitute("The wavenumber drops out", phase)
zenith = d.record("The zenith angle, for the elevation $theta$, is", profile.zenith)
d.substitute("In terms of the elevation", zenith, on=by_edges)
d.meets(wander.eq10, "The text's ζ is here the integral, by (9). A lens averages the slope over its whole aperture, "
    "and sees a little less, as the next derivation shows", rounded="2.914")

d = Derivation(wander.s, "centroid", "From the tilt of a Kolmogorov wavefront to beam wander",
    given=ANY_PROFILE, ranges=PROFILES)
eddies = d.recall("The eddies have Kolmogorov's spectrum", turbulence.spectrum)
disc = d.recall("A disc of diameter $D$ passes this share of the wrinkles of each size", airy)
d.law("The tilt of a wavefront over an aperture",
    "The centre of an image, or of a beam, follows the slope of the wavefront averaged over the aperture. A wrinkle's "
    "slope goes as its wavenumber. Each metre of path adds this to the variance of the angle in one plane",
    "q(h) = 2*pi**2*integral(kappa**3*Phi(kappa)*F(kappa), kappa, 0, oo)", books.RODDIER)
slopes = d.substitute("With the spectrum and the disc", eddies, disc)
scaled = d.let("Measure the wavenumber against the disc", "x = kappa*D/2")
d.change_variable("The diameter comes out of the integral", "kappa", scaled, on=slopes)
layer = d.look_up("What is left is a number",
    "integral(x**(-8/3)*J_1(x)**2, x, 0, oo) = gamma(8/3)*gamma(1/6)/(2**(8/3)*gamma(11/6)**2*gamma(17/6))")
path = d.recall("The distance from the antenna to the height $h$ is", turbulence.slant_path)
zenith = d.record("The zenith angle, for the elevation $theta$, is", profile.zenith)
d.law("Independent layers add", "The layers' variances add along the path",
    "var_tilt = integral(q(h)*diff(s(h), h), h, h_0, Z)", books.RODDIER)
one_plane = d.substitute("So in one plane the variance is", layer, path, zenith)
d.agrees("This has the form of (10), with a constant that is 3 % lower",
    "var_tilt = 2.84*integral(C_n2(h), h, h_0, Z)/(D**(1/3)*sin(theta))", rounded="2.84")
d.law("Reciprocity",
    "A beam that leaves the aperture is tilted as a wave that enters it would be, for the turbulence is near the "
    "station and the satellite far away. It wanders in two planes, whose variances add",
    "sigma_wc = sqrt(2*var_tilt)", books.ANDREWS_PHILLIPS)
d.substitute("So the r.m.s. angle of wander is", one_plane)
d.put("The aperture is the transmitter's", "D = D_T")
d.differs(wander.eq11b, "The form is the text's, but not the constant. Nor does one plane alone give it, for that has "
    "1.68. So the 2.08 stays empirical", "-0.127", "eq11b-tilt", rounded="2.08")
P1622.erratum("eq11b-tilt", "limitation", "unknown",
    "The 2.08 of (11b) is 13 % below the 2.38 that the tilt of a Kolmogorov wavefront gives for an evenly lit disc in "
    "both planes, and above its 1.68 in one. The text names no shape of beam, so its constant stays empirical.",
    size="0.127", places={0: "Annex 1 §4.3 (11b)"}, witness=SPANISH_ONLY,
    proposal="Say for what beam the constant holds, and whether it is for one plane or both.")

d = Derivation(wander.s, "11a-to-11b", "From the angle (11b) to the distance (11a)", given=ANY_PROFILE, ranges=PROFILES)
angle = d.record("Take the angle as it is printed", wander.eq11b)
arc = d.law("The arc of a small angle", "At a range of $L$ in km, the beam is off by this many metres",
    "sigma_rc = 1000*L*sigma_wc", books.TRIANGLES)
d.solve("The other way round", "sigma_wc")
d.meets(wander.as_angle)
d.substitute("With the angle put in", angle, on=arc)
d.meets(wander.eq11a)

classify(wander.s, definition="9", empirical="11a 11b")


# What a link needs beside the text

d = Derivation(link.s, "strehl", "From the coherence of the wave to the loss of an uplink")
phase = d.recall("The mean square difference of phase between two points a distance $r$ apart is",
    turbulence.phase_by_r_0)
d.law("Fried's long exposure",
    "By reciprocity, an uplink's mean gain on its axis is the Strehl ratio $S$ of the same aperture as a receiver. "
    "That sums the coherence of all pairs of points. The bracket counts the pairs that are $u*D$ apart",
    "S = 16/pi*integral(u*(acos(u) - u*sqrt(1 - u**2))*exp(-D_phi(u*D)/2), u, 0, 1)", books.FRIED_1966)
strehl = d.substitute("It depends on $D/r_0$ alone", phase)
d.let("The loss in decibels is", "L_S = -10*log10(S)")
d.substitute("That is", strehl)
d.fits(equation_in(link.s, "L_S"), "The formula joins the two limits of this, no loss and $(D/r_0)**2$", "-0.228",
    scale="absolute")

d = Derivation(link.s, "fade", "From a log-normal irradiance to the depth of a fade")
level = d.law("Log-normal scintillation",
    "In weak turbulence many layers each multiply the irradiance, so its logarithm is normal. With a standard normal "
    "deviate $x$, a deviation $sigma$ and a median $m$, the irradiance over its mean is",
    "E(x) = m*exp(-sigma*x)", books.ANDREWS_PHILLIPS)
d.law("Scintillation keeps the power", "Scintillation only moves light about, so the mean of that is 1",
    "1 = integral(E(x)*exp(-x**2/2)/sqrt(2*pi), x, -oo, oo)", books.ANDREWS_PHILLIPS)
d.substitute("That is", level)
d.look_up("The integral is known", "integral(exp(-sigma*x - x**2/2), x, -oo, oo) = sqrt(2*pi)*exp(sigma**2/2)")
median = d.solve("So the median lies below the mean", "m")
d.agrees("This is the median of any log-normal variable whose mean is 1", "m = exp(-sigma**2/2)", books.PAPOULIS)
d.law("The normal tail", "The deviate exceeds $x$ for $p$ per cent of the time", "p = 100*Q(x)", books.PAPOULIS)
deviate = d.solve("So for that percentage", "x")
d.let("The fade in decibels is", "F = -10*log10(E(x))")
d.substitute("With the median and the deviate", level, median, deviate)
d.multiply_out("The logarithm undoes the exponentials")
d.put("The deviation is the root of the variance", "sigma = sqrt(var_ln)")
d.meets(equation_in(link.s, "F"))

classify(link.s, definition="sigma_beta M_down M_up")

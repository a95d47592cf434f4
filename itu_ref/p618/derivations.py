"""From geometry, probability, turbulence and radiative transfer to the formulas of P.618.

Keys and Python names have the numbers of edition 11. `classify` takes those of the default edition, 14, or for a
formula that it has dropped, of the last edition to have it.
"""

from ..core.theory import Approximation, Derivation, classify, equation_in
from ..p1621 import derivations as turbulence
from ..vocabulary import literature as books
from . import (
    depolarization,
    diversity,
    early_rain,
    exceedance,
    gain,
    geometry,
    improvement,
    low_angle,
    multipath,
    noise,
    non_gso,
    normal,
    orbit,
    probability,
    rain,
    scaling,
    scintillation,
    spreading,
    total,
)
from .base import P618

# §2.2.1.1: the path in rain

RAIN_ABOVE = {"h_s": (0, 1), "h_R": (1.5, 6)}

d = Derivation(rain.s, "2-solves-the-sphere", "From the law of cosines to the slant path in rain",
    ranges=RAIN_ABOVE | {"H": (0.5, 6)})
triangle = d.law("The law of cosines",
    "The Earth's centre, the station and the point at which the path leaves the rain make a triangle. The rain is "
    "$H$ deep, and the Earth has its effective radius $R_e$, above which rays are straight. The angle at the station "
    "is 90° more than the elevation",
    "(R_e + H)**2 = R_e**2 + L_s**2 - 2*R_e*L_s*cos(pi/2 + theta)", books.TRIANGLES)
d.expand("The rain is shallow against the Earth's radius", "H", 1, Approximation("the square of the depth", "5.0e-7"))
d.solve("So the depth is what a straight path gains, and what the Earth's curve adds", "H")
d.multiply_out("Term by term")
curved = d.solve("This is a quadratic in the length, whose positive root is", "L_s")
depth = d.let("The depth is the rain's height above the station", "H = h_R - h_s")
d.substitute("So", depth, on=curved)
d.meets(rain.eq2, ranges={"theta": (0, 5)})
flat_path = d.approximate("From 5° up, the text takes the Earth as flat", "R_e = oo",
    Approximation("the Earth's curve", "0.042", {"theta": (5, 90)}))
d.meets(rain.eq1, ranges={"theta": (5, 90)})

d = Derivation(rain.s, "rain-cell", "From the shape of a cell of rain to the path in it",
    ranges=RAIN_ABOVE | {"theta": (1, 89)})
d.law("The right triangle", "A path of length $L_s$ covers this much ground", "L_G = L_s*cos(theta)", books.TRIANGLES)
d.meets(rain.eq3)
d.solve("The other way round, a path that covers the ground $L_G$ has the length", "L_s")
side = d.put("The text takes the rain as a box, narrower than that ground by the factor $r_001$. The path reaches "
    "its side after", "L_s = L_side", "L_G = L_G*r_001")
top = d.law("The right triangle", "It reaches the box's top after", "L_top = (h_R - h_s)/sin(theta)", books.TRIANGLES)
d.law("The right triangle", "The box's far corner is seen at the elevation $zeta$, where",
    "tan(zeta) = (h_R - h_s)/(L_G*r_001)", books.TRIANGLES)
d.solve("That is", "zeta")
d.meets(rain.zeta)
d.let("The path leaves by whichever it reaches first: by the side if it is below the corner, and else by the top",
    "L_R = min(L_side, L_top)")
d.substitute("So the path in rain is", side, top)
d.meets(rain.rain_path, through=[rain.zeta])

d = Derivation(rain.s, "8-at-001", "The scaling to other percentages keeps the value at 0.01 %")
d.record("The scaling is a fit", rain.eq8)
d.put("At 0.01 % its base is 1", "p = 0.01")
d.agrees("So it starts from the attenuation of the step before", "A_p = A_001")

classify(rain.s, constant="R_e", choice="L_s A_p", fit_to_theory="4", fit_to_measurements="5 chi v_001 beta 8",
    definition="6 7")


# §2.2.4.1: site diversity. §2.2.1.2 and §2.2.1.3 rest on its lines.

d = Derivation(diversity.s, "25-inverts-24", "From normal deviates to the statistics of one site")
wet = d.law("Rain as a normal deviate above a threshold",
    "Let it rain whenever a standard normal deviate is above a threshold $R_k$. With the normal tail $Q$, the "
    "percentage of time with rain is",
    "P_rain = 100*Q(R_k)", books.PAPOULIS)
d.solve("So the threshold follows from that percentage", "R_k")
d.meets(diversity.eq25)
d.law("The log-normal distribution",
    "While it rains, let the logarithm of the attenuation be normal, with the mean $mu$ and the deviation $sigma$. "
    "For a second standard deviate $y$",
    "ln(A) = mu + sigma*y", books.PAPOULIS)
deviate = d.solve("So the attenuation $A$ is passed when that deviate is above", "y")
d.law("The product rule of probability", "It must rain, and given that, the deviate must be above this",
    "P_A = P_rain*Q(y)", books.PAPOULIS)
d.substitute("The percentage of time is", deviate)
d.meets(diversity.eq26)

d = Derivation(diversity.s, "two-sites", "From correlated normal deviates to the joint outage of two sites",
    ranges={"a_1": (2, 25), "a_2": (2, 25), "mu_1": (0, 2), "mu_2": (0, 2),
            "sigma_1": (0.8, 1.4), "sigma_2": (0.8, 1.4)})
correlated = d.law("Two correlated normal deviates",
    "A standard normal deviate $y$ that has the correlation $rho$ with another, $x$, is made of that one and of an "
    "independent one, $n$",
    "y = rho*x + sqrt(1 - rho**2)*n", books.PAPOULIS)
d.put("For a given $x$, let $n(x)$ be the value that brings it just to a threshold $b$", "y = b", "n = n(x)")
needed = d.solve("So it passes that threshold when $n$ is above", "n(x)")
d.law("The law of total probability",
    "For both to pass, $x$ must be above its own threshold $a$. Sum over its normal density the chance that $n$ is "
    "then large enough",
    "T(a, b, rho) = integral(exp(-x**2/2)/sqrt(2*pi)*Q(n(x)), x, a, oo)", books.PAPOULIS)
joint_tail = d.substitute("This is the joint tail, which the formulas write as $Q2(a, b, rho)$", needed)
d.let("Each site has a deviate for whether it rains, and these have the correlation $rho_r$. It rains at both with "
    "the probability", "P_r = T(R_1, R_2, rho_r)")
both_wet = d.substitute("That is", joint_tail)
d.meets(diversity.eq20)
threshold = d.recall("Each site has a second deviate for the depth of its fade. An attenuation $A$ is passed when "
    "that is above", deviate)
first = d.put("At site 1", "y = y_1", "A = a_1", "mu = mu_1", "sigma = sigma_1")
second = d.put("At site 2", "y = y_2", "A = a_2", "mu = mu_2", "sigma = sigma_2", on=threshold)
d.let("These deviates have the correlation $rho_a$. Given rain at both sites, both margins are passed with the "
    "probability", "P_a = T(y_1, y_2, rho_a)")
both_deep = d.substitute("That is", joint_tail, first, second)
d.meets(diversity.eq22)
d.law("The product rule of probability",
    "For an outage it must rain at both sites, and given that, both margins must be passed. In per cent",
    "P_out = 100*P_r*P_a", books.PAPOULIS)
d.substitute("Written out", both_wet, both_deep)
d.meets(diversity.eq19, through=[diversity.eq20, diversity.eq22])

classify(diversity.s, definition="32 36", fit_to_measurements="29 31", choice="P_out P_out_fitted",
    computation="d_sites site1_R site2_R site1_sigma site2_sigma site1_mu site2_mu",
    data="site1_h_s site2_h_s site1_h_R site2_h_R site1_R_001 site2_R_001 site1_P_rain site2_P_rain")


# §2.2.1.2: the probability of rain attenuation

d = Derivation(probability.s, "both-ends", "From correlated normal deviates to rain at both ends of the path")
d.recall("It rains whenever a standard normal deviate is above a threshold", wet)
d.put("Here the threshold is $alpha$, and the probability a fraction", "R_k = alpha", "P_rain = 100*P_0")
d.solve("So the threshold is", "alpha")
d.meets(probability.eq9)
d.recall("Two deviates with the correlation $rho$ both pass their thresholds with the probability", joint_tail)
d.put("The path's two ends have the same climate", "T(a, b, rho) = c_B", "a = alpha", "b = alpha")
d.meets(probability.eq13)
d.law("The right triangle", "The correlation is that over the ground which the path covers", "d = L_s*cos(theta)",
    books.TRIANGLES)
d.meets(probability.eq12)

d = Derivation(probability.s, "showers", "From showers at random along the path to the probability of attenuation",
    given=[probability.eq9, probability.eq13])
d.law("The balance of a chain with two states",
    "Along the path, let dry air turn to rain at the rate $a$ for each kilometre, and rain end at the rate $b$, "
    "whatever came before. A share $P_0$ of the ground has rain, and as many showers begin as end",
    "a*(1 - P_0) = b*P_0", books.PAPOULIS)
ending = d.solve("So showers end at the rate", "b")
d.law("The memory of a chain with two states",
    "Given rain at one end, the chance of rain at the other falls from 1 towards $P_0$ with the distance $d$. So it "
    "rains at both with the probability",
    "c_B = P_0*(P_0 + (1 - P_0)*exp(-(a + b)*d))", books.PAPOULIS)
d.substitute("With the balance", ending)
d.solve("So showers begin at the rate", "a")
beginning = d.factorise("Or, more simply")
d.law("The wait for a random event",
    "The path is clear if it starts dry, and no shower begins in all its length. In per cent, it is attenuated with "
    "the probability",
    "P_A = 100*(1 - (1 - P_0)*exp(-a*d))", books.PAPOULIS)
d.substitute("The distance drops out", beginning)
d.meets(probability.eq14)

classify(probability.s, definition="P_0 10", fit_to_measurements="11", choice="L_s_12 P_A")
classify(normal.s, definition="18 35", choice="fitted", data="y_measured",
    computation="y_predicted n z_mean y_mean sigma mu")


# §2.2.1.3: frequency scaling

d = Derivation(scaling.s, "conditional", "From a joint log-normal to the attenuation at a second frequency",
    ranges={"xi": (0.05, 0.95)}, formerly="16-inverts-15")
one = d.recall("While it rains, an attenuation $A$ goes with a standard normal deviate of", deviate)
first = d.put("At the first frequency", "y = x", "A = a_1", "mu = mu_1", "sigma = sigma_1")
second = d.put("At the second", "A = a_2", "mu = mu_2", "sigma = sigma_2", on=one)
tail = d.law("The normal tail", "A standard normal deviate exceeds a value $u$ with the probability", "P(u) = Q(u)",
    books.PAPOULIS)
d.let("So the first attenuation is passed with the probability", "P_1 = P(x)")
d.substitute("That is", tail, first)
d.meets(scaling.eq10a)
d.let("And the second", "P_2 = P(y)")
d.substitute("That is", tail, second)
d.meets(scaling.eq10b)
d.recall("The two deviates have a correlation $rho$. The second is made of the first and of an independent one, $n$",
    correlated)
d.put("The text's $xi$ is the weight of the independent one", "rho = sqrt(1 - xi**2)")
d.substitute("In terms of the attenuations", first, second)
d.solve("So, given the first, the logarithm of the second is", "ln(a_2)")
given_the_first = d.put("The text writes it", "ln(a_2) = ln_A2")
d.meets(scaling.eq9)
normal_form = d.law("A normal variable",
    "Only $n$ is left to chance. A normal variable is its mean, plus its deviation times a standard deviate",
    "ln_A2 = mu_21 + sigma_21*n", books.PAPOULIS)
both = d.substitute("The two forms are the same for every $n$", given_the_first)
d.put("Take it as zero", "n = 0")
d.solve("That gives the conditional mean", "mu_21")
d.meets(scaling.eq13)
d.differentiate("And their slopes in $n$ are the same", "n", on=both)
d.solve("That gives the conditional deviation", "sigma_21")
d.meets(scaling.eq14)
d.put("Now take a threshold $a_2$", "ln_A2 = ln(a_2)", on=normal_form)
beyond = d.solve("It is passed when $n$ is above", "n")
d.let("The probability of that is", "P = P(n)")
d.substitute("That is", tail, beyond)
d.meets(scaling.eq15)
d.solve("And the attenuation for a given risk is", "a_2")
d.meets(scaling.eq16)

classify(scaling.s, fit_to_measurements="19 24 25 26", computation="sigma_1 mu_1 sigma_2 mu_2")


# §2.4.1: scintillation

d = Derivation(scintillation.s, "through-the-layer", "From the law of cosines to the path through the turbulence")
d.recall("A path that rises through a depth $H$, above an Earth of radius $R_e$, has the length", curved)
path = d.put("Take the turbulent layer, and the effective radius in metres", "L_s = L", "H = h_L", "R_e = 8500000")
d.meets(scintillation.eq36, "The layer is 1000 m deep", rounded="2.35e-4", ranges={"theta": (0, 90)})

d = Derivation(scintillation.s, "layer", "From a turbulent layer and an aperture to the averaging factor",
    ranges={"x": (0.001, 6), "theta": (5, 90)})
d.recall("Each metre of path, at the distance $s$, adds this to the variance in an antenna that passes a share "
    "$F(kappa)$ of the patches of each size", turbulence.any_receiver)
even = d.put("Take the turbulence as even within the layer", "C_n2(h) = C_n2")
d.law("Independent layers add", "The path has the length $L$ in the layer, and the variances add along it",
    "var = integral(q(s), s, 0, L)", books.TATARSKI)
d.substitute("That is", even)
over_the_layer = d.integrate("Do the integral along the path first", "s")
fresnel = d.let("Measure the wavenumber against the Fresnel zone", "u = kappa**2*L/k")
any_antenna = d.change_variable("The length and the wavenumber come out of the integral", "kappa", fresnel,
    on=over_the_layer)
taper = d.let("Take the antenna's filter as a Gaussian. Its width against the Fresnel zone is the text's $x$",
    "F(kappa) = exp(-x*kappa**2*L/k)")
scaled = d.substitute("Then", taper, on=any_antenna)
antenna = d.look_up("What is left has a closed form",
    "integral(u**(-11/6)*(1 - sin(u)/u)*exp(-x*u), u, 0, oo) = "
    "gamma(-11/6)*((1 + x**2)**(11/12)*sin(11/6*atan(1/x)) - 11/6*x**(5/6))")
d.put("An antenna that is a point has no filter", "var = var_0", "x = 0", on=scaled)
point = d.look_up("Its integral is a number",
    "integral(u**(-11/6)*(1 - sin(u)/u), u, 0, oo) = gamma(-11/6)*sin(11*pi/12)")
d.agrees("This is Rytov's variance for an even path", "var_0 = 1.23*C_n2*k**(7/6)*L**(11/6)", books.ANDREWS_PHILLIPS,
    rounded="1.23")
d.let("The averaging factor is the ratio of the deviations", "g = sqrt(var/var_0)")
d.substitute("All but $x$ drops out", antenna, point)
d.meets(scintillation.eq38, "Under the root, the factor becomes 3.8637, and 11/6 of that is 7.0835. The two terms "
    "nearly cancel as $x$ grows, so their rounding tells", rounded="3.86 7.08", scale="absolute")
airy = d.law("Airy's pattern", "The Gaussian stands for the filter of a disc, of diameter $D_eff$",
    "F(kappa) = (2*J_1(kappa*D_eff/2)/(kappa*D_eff/2))**2", books.ANDREWS_PHILLIPS)
disc = d.substitute("Its variance is", airy, on=any_antenna)
wavenumber = d.law("Frequency and wavenumber", "In 1/m, for a frequency in GHz", "k = 2*pi*1e9*f/299792458",
    books.JACKSON)
d.let("The disc's averaging factor is", "g = sqrt(var/var_0)")
d.substitute("That is", disc, point, wavenumber)
d.fits(scintillation.eq38, "The text's 1.22 in $x$ is the width with which the Gaussian follows the disc", "0.0397",
    through=[scintillation.eq38a], concerns=scintillation.eq38a, scale="absolute",
    ranges={"D_eff": (0.2, 5), "L": (2000, 11000), "f": (4, 55)})

d = Derivation(scintillation.s, "frequency-and-elevation", "What theory says of the frequency and the elevation",
    ranges={"theta": (5, 90)})
even_path = d.recall("For an antenna that is a point, the variance over an even path is", point)
d.recall("From 5° up, the Earth can be taken as flat, and a path between two heights has the length", flat_path)
flat = d.put("For the turbulent layer, of depth $h_L$", "L_s = L", "h_R = h_L", "h_s = 0")
by_frequency = d.recall("The wavenumber, for a frequency in GHz, is", wavenumber)
variance = d.substitute("So the variance is", flat, by_frequency, on=even_path)
reference = d.put("The text's reference is that at 1 GHz and the zenith", "var_0 = var_1", "f = 1", "theta = pi/2")
d.let("The deviation is the reference's, scaled by the root of their ratio and by the averaging factor",
    "sigma = sigma_ref*g*sqrt(var_0/var_1)")
d.substitute("That gives the power 7/12 of the frequency, and 11/12 of the sine", variance, reference)
d.meets(scintillation.eq39, "Take the zenith", ranges={"theta": 90})
d.differs(scintillation.eq39, "The text has the power 1.2 of the sine, which is a fit to measurements", "0.996",
    "eq39-elevation")
P618.erratum("eq39-elevation", "limitation", "confirmed by a second witness",
    "The scintillation goes as the sine of the elevation to the power -1.2. The theory of a turbulent layer gives its "
    "7/12 of the frequency, but -11/12 here, and at 5° the two are a factor of 2 apart. The text claims no theory, so "
    "this is no error.",
    size="0.996", places={8: "§2.4.1 (25)", 11: "§2.4.1 (39)", 13: "§2.4.1 (44)", 14: "§2.4.1 (47)"},
    witness="It was read in the English editions 8, 13 and 14.",
    proposal="None is needed, if the power is taken as a fit to measurements.")

classify(scintillation.s, constant="h_L", fit_to_measurements="42 47 48", definition="44 49", choice="g",
    computation="p_trop", empirical="p_sum")


# §2.4.3: the transition from deep fading to scintillation

for period, index, deep, key in (("year", 0, low_angle.eq46, "46"), ("worst month", 1, low_angle.eq48, "48")):
    d = Derivation(low_angle.s, f"{key}-to-49", f"From the deep fade in the {period} to the start of the transition",
        ranges={"period": index}, formerly=f"{key}-to-50")
    fade = d.record("The deep fade is a fit, in the apparent elevation $theta_a$", deep)
    d.put("The transition starts where it is $A_1$, which is 25 dB", "A_deep = A_1", "theta_a = theta_1")
    d.solve("That elevation is", "theta_1")
    d.meets(low_angle.eq49)
    d.put("For the slope, take the fade as a function of the elevation", "A_deep = A(theta_a)", on=fade)
    d.differentiate("Only one term has the elevation", "theta_a")
    d.put("At the start of the transition", "diff(A(theta_a), theta_a) = dA_1", "theta_a = theta_1")
    d.meets(low_angle.eq50)

d = Derivation(low_angle.s, "38-to-53a", "The slope of the scintillation fade at the end of the transition",
    ranges={"theta": (1, 89)}, formerly="36-to-53b")
deviation = d.record("The deviation depends on the elevation by the sine, and by the averaging factor",
    scintillation.eq39)
d.record("The fade is a multiple of it", scintillation.eq41)
d.substitute("That is", deviation)
fade = d.put("Show both as functions of the elevation", "A_s = A(theta)", "g = g(theta)")
d.differentiate("The slope for each radian is", "theta")
slope = d.put("By the chain rule, the factor changes by its own logarithmic slope in $x$, times the slope of $x$",
    "diff(g(theta), theta) = g(theta)*dlng*dx")
d.let("The text wants it for each milliradian, and as a multiple of the fade $A_2$ there",
    "dA_2 = A_2*diff(A(theta), theta)/(1000*A(theta))")
d.substitute("That is", slope, fade)
d.multiply_out("All else drops out")
d.meets(low_angle.eq52)
factor = d.record("The averaging factor is", scintillation.eq38)
logarithmic = d.let("Its logarithmic slope is", "dlng = diff(ln(g(x)), x)")
as_function = d.put("As a function of $x$", "g = g(x)", on=factor)
d.substitute("The text makes the constants of this whole, and writes $zeta$ for the sine's argument", as_function,
    on=logarithmic)
d.meets(low_angle.eq53a, through=[low_angle.eq53c])
length = d.record("The path through the layer is", scintillation.eq36)
d.record("And the size of the antenna against the Fresnel zone is", scintillation.eq38a)
d.substitute("Together", length)
d.put("As a function of the elevation", "x = x(theta)")
d.differentiate("Its slope for each radian is", "theta")
d.put("The text writes it", "diff(x(theta), theta) = dx")
d.meets(low_angle.eq53b)

d = Derivation(low_angle.s, "54-value-at-1", "From the ends of the transition to its coefficients",
    given=[low_angle.width], ranges={"theta_1": (10, 70), "theta_2": (89, 91)},
    formerly="54-value-at-2 54-slope-at-1 54-slope-at-2")
d.record("The transition is a cubic in the logarithm. It starts from $A_1$, whatever its coefficients", low_angle.eq54)
cubic = d.put("Count the elevation $t$ from its start. Its width is $delta$",
    "A_shallow = A(t)", "theta_a = theta_1 + t", "theta_2 = theta_1 + delta")
slope = d.differentiate("Its slope is", "t")
d.put("At the start, it must have the slope of the deep fade", "diff(A(t), t) = dA_1", "t = 0")
d.solve("That gives the linear coefficient", "alpha")
d.meets(low_angle.alpha)
end = d.put("At the end, it must have the value of the scintillation fade", "A(t) = A_2", "t = delta", on=cubic)
d.solve("That gives the quadratic coefficient", "beta")
d.meets(low_angle.beta)
growth = d.solve("The exponential is known at the end", "exp(alpha*delta + beta*delta**2)", on=end)
d.put("There it must have the slope of the scintillation fade too", "diff(A(t), t) = dA_2", "t = delta", on=slope)
d.substitute("That is", growth)
d.solve("That gives the cubic coefficient", "gamma")
d.meets(low_angle.gamma)

classify(low_angle.s, fit_to_measurements="50 51 52 53 table3 54 55 56", constant="A_1 theta_join",
    definition="59 theta_2 delta", empirical="64", choice="C_Lat A_deep A_low_angle p_L")


# §3: sky noise

d = Derivation(noise.s, "transfer", "From radiative transfer to sky noise")
beer = d.law("Beer's law", "Of what passes through an optical depth $u$, the share that is left is", "t(u) = exp(-u)",
    books.RYBICKI_LIGHTMAN)
d.law("Kirchhoff's law",
    "A medium that absorbs, and does not scatter, emits as much. At radio frequencies a slice of optical depth $du$, "
    "at the temperature $T_m$, adds $T_m*du$ to the noise. Each slice is dimmed by those in front of it, and the "
    "background $T_c$ by the whole depth $tau$",
    "T_sky = T_c*t(tau) + integral(T_m*t(u), u, 0, tau)", books.RYBICKI_LIGHTMAN)
d.substitute("With Beer's law", beer)
by_depth = d.integrate("The medium has one temperature, so the integral is elementary", "u")
d.let("The attenuation in decibels is", "A = -10*log10(t(tau))")
d.substitute("That is", beer)
depth = d.solve("So the optical depth is", "tau")
sky = d.substitute("And the noise is", depth, on=by_depth)
cosmic = d.law("The cosmic background", "Behind the air, the sky has a temperature in K of", "T_c = 2.7", books.FIXSEN)
d.substitute("With it", cosmic, on=sky)
d.meets(noise.eq69)
d.put("Older editions leave the background out", "T_c = 0", on=sky)
d.meets(noise.eq58)

classify(noise.s, fit_to_measurements="70", constant="T_m")


# §4: depolarisation

d = Derivation(depolarization.s, "canting", "From flattened drops to the terms for canting, elevation and tilt",
    ranges={"theta": (0, 60)})
d.law("The mean of a normal spread",
    "The cross-polar field of a drop turns with twice its canting angle. Let the angles be normal, with the "
    "deviation $sigma$. For a standard deviate $x$, the fields of many drops add up to this share of those of aligned "
    "drops",
    "m = integral(cos(2*sigma*x)*exp(-x**2/2)/sqrt(2*pi), x, -oo, oo)", books.BRINGI_CHANDRASEKAR)
share = d.look_up("The integral is known",
    "integral(cos(2*sigma*x)*exp(-x**2/2), x, -oo, oo) = sqrt(2*pi)*exp(-2*sigma**2)")
d.let("The discrimination improves by this many decibels", "C_sigma = -20*log10(m)")
d.substitute("With $sigma$ in radians, where the text has degrees", share)
d.meets(depolarization.eq63, rounded="0.0053")
d.differs(depolarization.old_canting_term, "Edition 8 cuts the constant short", "-0.017", "edition8-canting",
    rounded="0.0052")
P618.erratum("edition8-canting", "limitation", "confirmed by a second witness",
    "Edition 8 has 0.0052 in its canting term, where a normal spread of angles gives 0.00529.",
    size="0.017", places={8: "§4.1 (54)"}, witness="It was read in the English edition 8.",
    proposal="None is needed: editions 11 to 14 have 0.0053.")
slanted = d.law("A small spheroid as a dipole",
    "A flattened drop has the polarisability $a_h$ across its axis, and $a_v$ along it. A horizontal field sees the "
    "first. On a path at the elevation $theta$, the other field sees a mixture",
    "a = a_h*sin(theta)**2 + a_v*cos(theta)**2", books.BRINGI_CHANDRASEKAR)
d.let("The cross-polar field goes as the difference of the two. Over that on a horizontal path, it is",
    "R = (a_h - a)/(a_h - a_v)")
d.substitute("That is", slanted)
d.put("The squares of the sine and the cosine add up to 1", "sin(theta)**2 = 1 - cos(theta)**2")
weaker = d.factorise("The drop's shape cancels")
d.let("The discrimination improves by this many decibels", "C_theta = -20*log10(R)")
d.substitute("That is", weaker)
d.meets(depolarization.eq62)
d.law("The coupling of a linear polarisation",
    "A field at the tilt $tau$ couples to the other polarisation as the sine of twice its angle to the drops' axes. "
    "Let their mean axis vary from storm to storm, with the deviation $s$. The mean power that is coupled goes as",
    "W(tau) = integral(sin(2*(tau - s*x))**2*exp(-x**2/2)/sqrt(2*pi), x, -oo, oo)", books.BRINGI_CHANDRASEKAR)
d.look_up("The integral is known",
    "integral(sin(2*(tau - s*x))**2*exp(-x**2/2), x, -oo, oo) = sqrt(2*pi)*(1 - exp(-8*s**2)*cos(4*tau))/2")
power = d.put("Write $K$ for the exponential", "exp(-8*s**2) = K")
d.put("As a check, let the axes not vary", "K = 1")
d.agrees("This is the coupling to one drop", "W(tau) = sin(2*tau)**2")
d.let("The improvement on a tilt of 45°, which is the worst, is", "C_tau = -10*log10(W(tau)/W(pi/4))")
tilt = d.substitute("That is", power)
d.put("The text gives it as 15 dB for a horizontal field. That figure is empirical", "C_tau = 15", "tau = 0")
spread = d.solve("It fixes the spread", "K")
d.substitute("So the improvement is", spread, on=tilt)
d.meets(depolarization.eq61, rounded="0.484")

d = Derivation(depolarization.s, "67-and-61", "From the phase shift of small drops to the scaling of discrimination")
tilt = d.record("A tilt improves the discrimination by", depolarization.eq61)
d.law("The phase shift by small drops",
    "Drops that are small against the wavelength shift one polarisation against the other by a phase that goes as "
    "the frequency, and so does the cross-polar field. With a factor $b$ for the rain on the path",
    "XPD = -20*log10(b*f) + C_tau", books.BRINGI_CHANDRASEKAR)
general = d.substitute("That is", tilt)
d.put("For the link that is known", "XPD = XPD_1", "f = f_1", "tau = tau_1")
same_rain = d.solve("That gives the rain's factor", "b")
d.put("For the other link", "XPD = XPD_2", "f = f_2", "tau = tau_2", on=general)
d.substitute("In the same rain", same_rain)
d.multiply_out("The logarithm undoes the power of ten")
d.meets(depolarization.eq67)

classify(depolarization.s, fit_to_measurements="sigma_r 77 sigma_canting", empirical="71 V 72 50 V_f P_XPD",
    definition="76 78 r", choice="f_xpd XPD")


# §8: a satellite that moves

d = Derivation(non_gso.s, "range", "From a right triangle to the range of a satellite, and its margin",
    ranges={"theta": (0, 90)})
d.law("The right triangle",
    "Extend the line of sight behind the station, to where it is nearest to the Earth's centre. That point, the centre "
    "and the satellite make a right triangle. For an Earth of radius $a$, an altitude $H$ and a range $d$",
    "(a + H)**2 = (d + a*sin(theta))**2 + (a*cos(theta))**2", books.TRIANGLES)
distance = d.solve("So the range is", "d")
d.meets(equation_in(non_gso.s, "range"))
d.law("The inverse-square law", "The power falls as the square of the range. The margin is $M_0$ at the zenith, so",
    "M = M_0 + 10*log10(H**2/d**2)", books.JACKSON)
d.substitute("With the range", distance)
d.meets(equation_in(non_gso.s, "M_range"))

classify(non_gso.s, data="M_listed", definition="M_fixed", computation="p_non_gso")


# The topics that no derivation reaches

classify(early_rain.s, fit_to_measurements="early_r early_r_fixed early_law", definition="early_L_E",
    choice="early_A_p")
classify(exceedance.s, computation="y u_peak p_A A_w")
classify(gain.s, fit_to_measurements="a_gain b_gain 37 38 39 40 41")
classify(improvement.s, empirical="11", fit_to_measurements="12")
classify(spreading.s, empirical="32 33", computation="theta_a 34", definition="dA_bs", choice="A_bs_month A_bs")
classify(multipath.s, fit_to_measurements="33 34 37 38", empirical="32 39 40 41 42 43 44 45", definition="35 36",
    choice="K G A_63 A_t q_t p_ref A_low_angle", computation="inner_log A_ref")
classify(total.s, empirical="61 62 65 66 67 68", data="cloud_curve gas_curve", choice="A_T",
    computation="cloud_site gas_site p_T")
classify(geometry.s, constant="a f_inv R_gso", definition="geo_dlon geo_e2 geo_L geo_U geo_tilt",
    theory="geo_N geo_d_up geo_d_east geo_d_north geo_theta_gso geo_sigma geo_s_a geo_c_m geo_C geo_lam_0 geo_u2 "
    "geo_B geo_d_sigma geo_d geo_skew")
classify(orbit.s, constant="GM Omega_E", definition="orbit_r orbit_w G_T T_out M_down", computation="p_weighted",
    choice="sight_Omega",
    theory="orbit_v orbit_psi orbit_c orbit_d orbit_theta orbit_v_r orbit_v_t orbit_T slew sight_x sight_y "
    "sight_z sight_d sight_up sight_east sight_north sight_u_x sight_u_y sight_v_t")

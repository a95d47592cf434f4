"""From Snell's law, and from hydrostatic balance, to the formulas of P.834. Its numbers are those of edition 4."""

from ..core.theory import Approximation, Derivation, classify
from ..vocabulary import literature as books
from . import curvature, ducts, path_length, refraction, seasonal, spreading

RISING = {"h": (0, 3), "theta": (0.1, 90)}
LOW = {"h": (0, 3), "theta": (0.1, 10)}


# §1: the curvature of a ray

d = Derivation(curvature.s, "1-to-2", "From Snell's law to the curvature of a ray")
d.law("Snell's law",
    "In flat layers, the index times the cosine of the ray's elevation has one value $C$ at every height $z$",
    "n(z)*cos(phi(z)) = C", books.BORN_WOLF)
d.differentiate("So its derivative is zero", "z")
turning = d.solve("That gives how the elevation changes with height", "diff(phi(z), z)")
d.law("The curvature of a path",
    "The curvature is the angle turned for each unit of path, here positive downwards. A unit of path gains "
    "$sin(phi)$ in height",
    "kappa = -diff(phi(z), z)*sin(phi(z))", books.BEAN_DUTTON)
d.substitute("The sine drops out", turning)
d.put("At one place", "diff(n(z), z) = dn_dh", "n(z) = n", "phi(z) = phi")
d.meets(curvature.eq1)
d.put("Take a horizontal ray", "phi = 0")
d.approximate("The index is close to 1", "n = 1", Approximation("n − 1 against 1", "4.0e-4"))
d.meets(curvature.eq2)


# §4: the bending of a ray. §2, §3 and §7 rest on its first lines.

d = Derivation(refraction.s, "snell", "From Snell's law in spherical shells to the bending of a ray",
    ranges=RISING, formerly="5-to-9 5-to-14")
bouguer = d.law("Bouguer's formula",
    "This is Snell's law in spherical shells. Let the index depend on the height $x$ alone, above an Earth of radius "
    "$r$. A ray at the local elevation $phi(x)$ then keeps one value of",
    "c = (r + x)*n(x)*cos(phi(x))", books.BORN_WOLF)
at_the_station = d.put("It leaves the station, at the height $h$, at the elevation $theta$", "phi(x) = theta", "x = h")
d.meets(refraction.eq7)
d.substitute("So all along the ray", at_the_station, on=bouguer)
elevation = d.solve("Its elevation at any height is", "phi(x)")
d.meets(refraction.eq6)
d.differentiate("The invariant does not change with height", "x", on=bouguer)
d.solve("So the elevation grows at the rate", "diff(phi(x), x)")
growth = d.collect("One term is from the air, and one from the Earth's curve", "diff(n(x), x)")
d.law("A path in polar coordinates",
    "In rising by a unit, the ray covers $1/tan(phi)$ along the shell, and the local horizontal tips forward by that "
    "over $r + x$. The ray's bending is what its elevation fails to gain of this",
    "tau = integral(cos(phi(x))/((r + x)*sin(phi(x))) - diff(phi(x), x), x, h, oo)", books.BEAN_DUTTON)
d.substitute("The Earth's term cancels, and the air's is left", growth)
bending = d.put("Write $dn(x)$ for the gradient", "diff(n(x), x) = dn(x)")
d.meets(refraction.eq5, given=[elevation])
d.fits(refraction.eq9, "Up to 10°, for which it is made", "-0.133", given=[elevation], ranges=LOW, finding="eq9-fit")
d.fits(refraction.eq14, "This is the same bending, as a function of the free-space elevation $theta - tau$", "-0.165",
    given=[elevation, bending, "theta_0 = theta - tau"], ranges={"h": (0, 3), "theta": (0.6, 10)}, finding="eq9-fit")

d = Derivation(refraction.s, "8-gradient", "The gradient of the reference atmosphere")
d.record("The index falls exponentially", refraction.eq8)
d.differentiate("Its gradient is", "x")
d.put("Call it", "diff(n(x), x) = dn(x)")
d.meets(refraction.slope)

d = Derivation(refraction.s, "10-grazes", "From the ray that grazes the sea to the minimum elevation",
    ranges={"h": (0.01, 3)})
invariant = d.recall("A ray that leaves the height $h$ at the elevation $theta$ keeps the value", at_the_station)
grazing = d.put("The lowest ray that clears the Earth is horizontal at sea level", "h = 0", "theta = 0")
d.substitute("It has that same value at the station", grazing, on=invariant)
d.solve("It leaves downwards, so take the negative angle", "theta", negative=True)
d.meets(refraction.eq10)
d.fits(refraction.eq10_approx, "", "0.021")

classify(refraction.s, fit_to_measurements="8 a b", computation="x_t tau_ray 12", definition="11 13",
    choice="theta_h 13_if_visible 12_if_visible")


# §2 and §3: two ways to draw a ray as a simpler one

d = Derivation(curvature.s, "effective-radius", "From Snell's law to the effective radius of the Earth")
in_air = d.recall("At the height $x$ above an Earth of radius $r$, the elevation of a ray grows at the rate", growth)
airless = d.put("Without air, rays are straight. Above such an Earth of radius $R_e$, the rate is",
    "diff(n(x), x) = 0", "r = R_e")
d.substitute("Choose that radius so that the two rates are the same", airless, on=in_air)
d.put("Do so at the ground", "diff(n(x), x) = dn_dh", "n(x) = n", "phi(x) = phi", "x = 0")
d.divide("The elevation drops out, so one radius serves all rays", "cos(phi)/sin(phi)")
d.solve("It is", "R_e")
d.approximate("The index is close to 1", "n = 1", Approximation("n − 1 against 1", "7.0e-4", {"dn_dh": (-1e-4, 5e-5)}))
d.meets(curvature.eq3)

d = Derivation(curvature.s, "flat-earth", "From Snell's law to modified refractivity", ranges={"z": (0, 3)})
d.recall("Above an Earth of radius $r$, a ray keeps one value of", bouguer)
round_earth = d.put("Write the index by its refractivity $N$, at the height $z$",
    "n(x) = 1 + 1e-6*N", "phi(x) = phi", "x = z")
flat_earth = d.law("Snell's law",
    "Over a flat Earth, in air of some other refractivity $M$, a ray would keep one value of",
    "c = r*(1 + 1e-6*M)*cos(phi)", books.BORN_WOLF)
d.substitute("Choose $M$ so that the rays are the same", round_earth)
d.solve("That is", "M")
modified = d.expand("The refractivity and the height are both small", "N z", 1,
    Approximation("the product of n − 1 and the height over the radius", "2.2e-4"))
d.meets(curvature.eq4)

classify(curvature.s, constant="r", definition="dn_dh k")


# §5: beam spreading

d = Derivation(spreading.s, "ray-tube", "From a tube of rays to beam spreading", in_degrees=True,
    ranges={"h": (0, 5), "theta_0": (-1, 10)})
bent = d.law("Refraction adds to the elevation",
    "With angles in degrees, a ray whose direction in free space is $theta_0$ leaves the station at",
    "theta(theta_0) = theta_0 + tau_s(h, theta_0)", books.BEAN_DUTTON)
d.law("Power keeps to a tube of rays",
    "Power stays between the same rays. Refraction does not change the width of a bundle, but only its height. So the "
    "intensity changes as the angle that the bundle fills at the station, over that which it fills in free space",
    "B = diff(theta(theta_0), theta_0)", books.BORN_WOLF)
d.substitute("Lower rays are bent more, so the last term is negative", bent)
d.meets(spreading.ratio)

classify(spreading.s, definition="A_bs")


# §6: excess path length

d = Derivation(path_length.s, "hydrostatic", "From hydrostatic balance to the excess path length",
    ranges={"T": (250, 315)})
air = d.law("The radio refractivity of air",
    "At the height $y$, with the pressure $P$ and that of water vapour $e$ in hPa, and the temperature $T$ in K",
    "N(y) = 77.6*P(y)/T(y) + 3.73e5*e(y)/T(y)**2", books.SMITH_WEINTRAUB)
d.law("The optical path", "A wave is slowed by the index, so at the zenith its path is too long by",
    "dL_V = 1e-6*integral(N(y), y, 0, oo)", books.BEAN_DUTTON)
excess = d.substitute("With the refractivity", air)
dry = d.take_terms("The first part is called dry", "dL_dry", having="P(y)")
wet = d.take_terms("And the second wet", "dL_wet", having="e(y)", on=excess)
balance = d.law("Hydrostatic balance",
    "The pressure falls with height by the weight of the air, of density $rho$. In hPa",
    "diff(P(y), y) = -9.80665*rho(y)/100", books.WALLACE_HOBBS)
density = d.solve("So the density is", "rho(y)")
d.law("The law of perfect gases", "For air, in the same units", "P(y) = 287.05*rho(y)*T(y)/100", books.WALLACE_HOBBS)
d.solve("That gives the temperature", "T(y)")
temperature = d.substitute("With the density put in", density)
isothermal = d.let("As a check, try a pressure that falls exponentially, with the scale height $y_0$",
    "P(y) = P_0*exp(-y/y_0)")
d.substitute("The temperature is then the same at every height", isothermal, on=temperature)
d.agrees("This is the usual scale height, of 8.4 km at 288 K", "T(y) = y_0/29.3", books.WALLACE_HOBBS, rounded="29.3")
d.substitute("The temperature drops out of the dry part", temperature, on=dry)
d.integrate("So it is the weight of the column, whatever its profile", "y")
dry = d.put("No pressure is left at the top", "P(oo) = 0", "P(0) = P")
d.meets(path_length.eq17, "Take dry air; the wet term of (17) is a regional fit", rounded="0.00227", ranges={"H": 0})
vapour = d.law("The law of perfect gases", "For water vapour of density $rho_v$",
    "e(y) = 461.5*rho_v(y)*T(y)/100", books.WALLACE_HOBBS)
d.substitute("The wet part keeps a temperature", vapour, on=wet)
d.approximate("Take for it that at the ground", "T(y) = T_K",
    Approximation("the fall of temperature with height, here 6.5 K/km through vapour of scale height 2 km", "0.055",
        given=["T(y) = T_K - 0.0065*min(y, 11000)", "rho_v(y) = exp(-y/2000)"]))
wet = d.put("What is left is the mass of vapour in the column", "integral(rho_v(y), y, 0, oo) = V")
d.law("The slant path through flat layers", "At the elevation $phi_0$, the path through each layer is longer",
    "dL = (dL_dry + dL_wet)/sin(phi_0)", books.TRIANGLES)
d.substitute("So the excess is", dry, wet)
d.meets(path_length.eq22, "Take dry air first", rounded="0.00227", ranges={"V": 0, "phi_0": (10, 90)})
d.fits(path_length.eq22, "The text's 1.79 is larger, as it must be to make up for the colder air aloft", "0.0099",
    ranges={"phi_0": (10, 90)})

d = Derivation(path_length.s, "19-to-20", "From the exponential profile to the scale height")
exponential = d.record("Let the refractivity fall exponentially", path_length.eq19)
d.law("The optical path", "A wave is slowed by the index, so at the zenith its path is too long by",
    "dL_V = 1e-6*integral(N(y), y, 0, oo)", books.BEAN_DUTTON)
column = d.substitute("With the profile", exponential)
scaled = d.let("Measure the height against the scale height", "u = y/h_0")
d.change_variable("The scale height comes out", "y", scaled, on=column)
d.integrate("The integral is 1", "u")
d.solve("So the scale height is", "h_0")
d.meets(path_length.eq20)

d = Derivation(path_length.s, "curved-excess", "From Snell's law to the excess on a slant path",
    ranges={"phi_0": (3, 90), "h_s": (0, 3)})
along = d.recall("A ray that leaves the height $h$ at the elevation $theta$ has, at the height $x$, the elevation",
    elevation)
d.law("The optical path",
    "Along the ray, a unit of height is $1/sin(phi)$ of path. For heights in km, the excess in metres is",
    "dL_up = 1000*integral((n(x) - 1)/sin(phi(x)), x, h, oo)", books.BEAN_DUTTON)
d.meets(path_length.rising, given=[along], ranges=RISING)
d.approximate("Most of the air is within a few scale heights. Take the ray's elevation throughout as that at one scale "
    "height above the station, $x_0$", "sin(phi(x)) = sin(phi_m)",
    Approximation("the change of the ray's elevation about its mean", "0.049", {"h": (0, 3), "theta": (3, 90)},
        given=[along, "x_0 = h + 1/b", "phi_m = phi(x_0)"]))
vertical = d.put("What is left is the excess at the zenith", "integral(n(x) - 1, x, h, oo) = dL_V/1000")
at_scale_height = d.put("That elevation, for a station at $h_s$ and the text's symbols, with $h_0$ in metres, is",
    "phi(x) = phi_m", "n(x) = 1 + 1e-6*N(h_0)", "n(h) = 1 + 1e-6*N_s", "x = h_s + h_0/1000", "h = h_s", "theta = phi_0",
    on=along)
d.let("The text adds $delta$ for the greater length of a bent ray", "dL = dL_up + delta")
d.substitute("With the text's $k$ for one less the squared ratio, the root is "
    "$sin(phi_0)*sqrt(1 + k/tan(phi_0)**2)$", vertical, at_scale_height)
d.meets(path_length.eq16, through=[path_length.eq21])

classify(path_length.s, definition="15", computation="15_ray", fit_to_measurements="17 18 19", data="a_T b_T")


# §6 of edition 9: the excess from a site and a day

d = Derivation(seasonal.s, "lapse", "From a steady lapse of temperature to the weather at the station",
    ranges={"h_s": (0, 4)})
gas = d.law("The law of perfect gases", "At the height $y$ in km above the reference height, for a density $rho$",
    "P(y) = R_d*rho(y)*T(y)", books.WALLACE_HOBBS)
lapse = d.law("A constant lapse rate", "The temperature falls steadily", "T(y) = T_ref - alpha*y", books.WALLACE_HOBBS)
d.law("Hydrostatic balance",
    "Each kilometre takes the weight of its air off the pressure. Up to the station, $H$ km higher, the logarithm of "
    "the pressure changes by",
    "ln(p_s/p_ref) = -integral(1000*g*rho(y)/P(y), y, 0, H)", books.WALLACE_HOBBS)
d.substitute("The density drops out", gas, lapse)
logarithm = d.look_up("The integral is elementary",
    "integral(1/(T_ref - alpha*y), y, 0, H) = -ln(1 - alpha*H/T_ref)/alpha")
d.solve("So the pressure is", "p_s")
d.put("For a station at $h_s$", "H = h_s - h_ref")
d.meets(seasonal.eq27c)
d.put("At any height, write $u$ for the pressure over that at the reference height", "p_s = u*p_ref", "H = y",
    on=logarithm)
height = d.solve("That pressure is found at the height", "y")
d.put("Take the temperature as a function of the pressure", "T(y) = T(u)", on=lapse)
d.substitute("It is", height)
by_pressure = d.multiply_out("The temperature is a power of the pressure")
d.let("The mean temperature of the vapour is the ratio of the sums of $e/T$ and of $e/T**2$ over the height. With "
    "$e$ as the power $lam + 1$ of the pressure, and a step of height that goes as $T/u$, that is",
    "T_mref = 1/((lam + 1)*integral(u**lam/T(u), u, 0, 1))")
d.substitute("With the temperature", by_pressure)
d.put("Write $m$ for the power of $u$ in the temperature", "alpha = 1000*g*m/R_d")
d.look_up("The integral is elementary", "integral(u**(lam - m), u, 0, 1) = 1/(lam + 1 - m)")
d.put("In terms of the text's $c_lam$", "m = alpha*(lam + 1)/c_lam")
mean = d.factorise("Or, more simply")
d.solve("So the temperature of the air is", "T_ref")
d.meets(seasonal.eq27e)
d.put("The same holds at every height", "T_mref = T_m(y)", "T_ref = T(y)", on=mean)
aloft = d.substitute("So the mean temperature falls steadily too", lapse)
d.let("Its own lapse rate is", "alpha_m = -diff(T_m(y), y)")
d.substitute("That is", aloft)
d.solve("This is a quadratic in the lapse rate of the air, whose smaller root is", "alpha")
d.meets(seasonal.eq27f)

d = Derivation(seasonal.s, "zenith", "From hydrostatic balance to the excess at the zenith")
thickness = d.law("The hypsometric equation",
    "By hydrostatic balance and the law of perfect gases, the height $y$ in metres changes with the pressure $P$ as",
    "diff(y(P), P) = -R_d*T(P)/(g_ms*P)", books.WALLACE_HOBBS)
d.law("The optical path",
    "A wave is slowed by the refractivity $N$, so from the top of the air down to the station its path is too long by",
    "dL = -1e-6*integral(N(P)*diff(y(P), P), P, 0, p_s)", books.BEAN_DUTTON)
column = d.substitute("That is", thickness)
by_density = d.law("The hydrostatic refractivity", "One part of the refractivity goes as the density of the air",
    "N(P) = k_1*P/T(P)", books.SMITH_WEINTRAUB)
d.substitute("For this part the temperature drops out", by_density, on=column)
d.integrate("So it depends on the pressure at the station alone", "P")
d.meets(seasonal.eq27h)
by_vapour = d.law("The wet refractivity", "The other part is from the dipoles of water, whose pressure is $e$",
    "N(P) = k_2*e(P)/T(P)**2", books.SMITH_WEINTRAUB)
d.record("The text lets the vapour fall as a power of the pressure", seasonal.eq27d)
vapour = d.put("From the station upwards", "e_s = e(P)", "p_s = P", "e_ref = e_s", "p_ref = p_s")
d.substitute("The wet excess is", by_vapour, vapour, on=column)
d.put("The vapour's mean temperature is the one that gives this same integral", "T(P) = T_ms")
d.look_up("The integral is elementary", "integral(P**lam, P, 0, p_s) = p_s**(lam + 1)/(lam + 1)")
d.meets(seasonal.eq27i)

classify(seasonal.s, constant="k_1 k_2 R_d", definition="t c_lam 27b dL_V dL", empirical="27d",
    data="h_ref pres_season vapr_season tmpm_season lamd_season alfm_season", computation="dL_H dL_W",
    fit_to_theory="27g 27j 28a 28b 28c 28d 28e b_h b_w c_w")


# §7: ducts

d = Derivation(ducts.s, "trapping", "From modified refractivity to ducts and the angle that they trap",
    ranges={"M": (300, 400)})
d.recall("With the modified refractivity, the Earth can be taken as flat", modified)
d.put("Both refractivities depend on the height", "M = M(z)", "N = N(z)")
d.differentiate("So their gradients differ by a constant", "z")
gradient = d.put("In the text's symbols", "diff(M(z), z) = dM_dh", "diff(N(z), z) = dN_dh")
d.meets(ducts.gradient)
d.law("A ray bends towards the higher index",
    "Over a flat Earth, a ray is turned back to the ground only where the refractivity falls with height",
    "duct = dM_dh < 0", books.BEAN_DUTTON)
d.substitute("For an Earth of 6370 km, the threshold is −157 N-units a kilometre", gradient)
d.meets(ducts.test, ranges={"dN_dh": [-500, -300, -157.5, -156.5, -100, 0, 100, 200]})
flat = d.recall("A ray keeps one value of", flat_earth)
start = d.put("It leaves the antenna at the elevation $alpha$", "phi = alpha")
d.put("The steepest that is trapped becomes horizontal at the duct's top, $dh$ metres higher",
    "phi = 0", "M = M + dM_dh*dh/1000", on=flat)
d.substitute("Both places have the same value", start)
d.solve("So", "cos(alpha)")
d.expand_cosines("The angle is small", 2, Approximation("the fourth power of the angle", "8.6e-10",
    {"alpha": (0, 0.012)}))
d.solve("It is", "alpha")
d.factorise("Or, more simply")
d.approximate("The index is close to 1", "M = 0", Approximation("n − 1 against 1", "2.0e-4", {"dM_dh": (-350, -1)}))
d.meets(ducts.eq23, ranges={"dM_dh": (-350, 0)})

classify(ducts.s, choice="23_if_duct")

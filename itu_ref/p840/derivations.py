"""From Debye's relaxation, and small spheres of water, to the coefficient of P.840."""

from ..core.theory import Derivation, classify, equation_in
from ..vocabulary import literature as books
from . import cloud

imaginary, real, ratio, coefficient = (equation_in(cloud.w, number) for number in ("4", "5", "3", "2"))

d = Derivation(cloud.w, "debye", "From two relaxations to the permittivity of water", ranges={"f": (1, 200)})
debye = d.law("Debye's relaxation, twice",
    "The molecules of water turn with the field, but lag behind it. Each of two relaxations takes a step off the "
    "permittivity as the frequency passes its own, $f_p$ or $f_s$",
    "epsilon = (epsilon_0 - epsilon_1)/(1 - I*f/f_p) + (epsilon_1 - epsilon_2)/(1 - I*f/f_s) + epsilon_2", books.LIEBE)
d.imaginary_part("The imaginary part is the loss", "epsilon_i")
d.meets(imaginary)
d.real_part("And the real part is", "epsilon_r", on=debye)
d.meets(real)

d = Derivation(cloud.w, "droplets", "From small spheres of water to the coefficient of cloud", ranges={"f": (1, 200)})
permittivity = d.let("Write the permittivity of water by its parts", "epsilon = epsilon_r + I*epsilon_i")
d.law("A sphere in a uniform field",
    "A droplet of volume $V$ is far smaller than the wavelength, so it answers as a dipole, with the polarisability",
    "alpha = 3*V*(epsilon - 1)/(epsilon + 2)", books.BOHREN_HUFFMAN)
d.substitute("That is", permittivity)
d.imaginary_part("The part of it that lags behind the field is", "alpha_i")
lagging = d.factorise("Or, more simply")
absorption = d.law("Absorption by a dipole",
    "That part absorbs. At the wavelength $lam$, the droplet's cross-section is",
    "C = 2*pi*alpha_i/lam", books.BOHREN_HUFFMAN)
wavelength = d.law("Frequency and wavelength", "In metres, for a frequency in GHz", "lam = 299792458/(1e9*f)",
    books.JACKSON)
number = d.law("The density of water",
    "A gram of water is a millionth of a cubic metre. So for 1 g/m³, the number of droplets in a cubic metre is",
    "N = 1e-6/V", books.WALLACE_HOBBS)
d.law("Beer's law", "Over 1000 m, the droplets' cross-sections add up to a loss, in decibels, of",
    "K_l = -10*log10(exp(-1000*N*C))", books.BOHREN_HUFFMAN)
d.substitute("The droplets' size drops out. The text's $eta$ is $(2 + epsilon_r)/epsilon_i$",
    number, absorption, wavelength, lagging)
d.meets(coefficient, rounded="0.819", through=[ratio])

d = Derivation(cloud.s, "slant-cloud", "From the column of water to the loss on a slant path",
    ranges={"theta": (5, 90)})
slant = d.law("The slant path through flat layers",
    "At the elevation $theta$, the path through each layer is longer than its thickness. For a column of water $L$, "
    "the path meets",
    "W = L/sin(theta)", books.TRIANGLES)
d.law("Beer's law", "The loss in decibels goes as the water on the path, however that is spread", "A_C = K_L*W",
    books.BOHREN_HUFFMAN)
d.substitute("So it is", slant)
d.meets(cloud.slant)

classify(cloud.w, fit_to_measurements="epsilon_1 epsilon_2 f_p f_s 6 7 8", definition="T u 1 3")
classify(cloud.s, empirical="12 14", definition="K_L", constant="T_water", data="L L_site", computation="level",
    theory="13 15")

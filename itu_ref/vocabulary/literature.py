"""The books and papers in which the laws of the derivations can be looked up.

Each reference was confirmed against others' citations of it. The works themselves were not at hand, so no law cites a
page or an equation of one.
"""

from ..core.theory import Source

ANDREWS_PHILLIPS = Source(
    "Andrews and Phillips 2005",
    "L. C. Andrews and R. L. Phillips, Laser Beam Propagation through Random Media, 2nd ed., SPIE Press, 2005",
)
BEAN_DUTTON = Source(
    "Bean and Dutton 1966",
    "B. R. Bean and E. J. Dutton, Radio Meteorology, NBS Monograph 92, 1966",
)
BODHAINE = Source(
    "Bodhaine et al. 1999",
    "B. A. Bodhaine, N. B. Wood, E. G. Dutton and J. R. Slusser, On Rayleigh optical depth calculations, J. "
    "Atmos. Oceanic Technol. 16, 1854–1861, 1999",
)
BOHREN_HUFFMAN = Source(
    "Bohren and Huffman 1983",
    "C. F. Bohren and D. R. Huffman, Absorption and Scattering of Light by Small Particles, Wiley, 1983",
)
BORN_WOLF = Source(
    "Born and Wolf 1999",
    "M. Born and E. Wolf, Principles of Optics, 7th ed., Cambridge University Press, 1999",
)
BRINGI_CHANDRASEKAR = Source(
    "Bringi and Chandrasekar 2001",
    "V. N. Bringi and V. Chandrasekar, Polarimetric Doppler Weather Radar: Principles and Applications, Cambridge "
    "University Press, 2001",
)
FIXSEN = Source(
    "Fixsen 2009",
    "D. J. Fixsen, The temperature of the cosmic microwave background, Astrophys. J. 707, 916, 2009",
)
FRIED_1966 = Source(
    "Fried 1966",
    "D. L. Fried, Optical resolution through a randomly inhomogeneous medium for very long and very short "
    "exposures, J. Opt. Soc. Am. 56, 1372–1379, 1966",
)
FRIED_1982 = Source(
    "Fried 1982",
    "D. L. Fried, Anisoplanatism in adaptive optics, J. Opt. Soc. Am. 72, 52–61, 1982",
)
GREENWOOD = Source(
    "Greenwood 1977",
    "D. P. Greenwood, Bandwidth specification for adaptive optics systems, J. Opt. Soc. Am. 67, 390–393, 1977",
)
JACKSON = Source(
    "Jackson 1999",
    "J. D. Jackson, Classical Electrodynamics, 3rd ed., Wiley, 1999",
)
LIEBE = Source(
    "Liebe et al. 1991",
    "H. J. Liebe, G. A. Hufford and T. Manabe, A model for the complex permittivity of water at frequencies below "
    "1 THz, Int. J. Infrared Millim. Waves 12, 659–675, 1991",
)
PAPOULIS = Source(
    "Papoulis and Pillai 2002",
    "A. Papoulis and S. U. Pillai, Probability, Random Variables and Stochastic Processes, 4th ed., McGraw-Hill, 2002",
)
RODDIER = Source(
    "Roddier 1981",
    "F. Roddier, The effects of atmospheric turbulence in optical astronomy, Progress in Optics 19, 281–376, 1981",
)
RYBICKI_LIGHTMAN = Source(
    "Rybicki and Lightman 1979",
    "G. B. Rybicki and A. P. Lightman, Radiative Processes in Astrophysics, Wiley, 1979",
)
SMITH_WEINTRAUB = Source(
    "Smith and Weintraub 1953",
    "E. K. Smith and S. Weintraub, The constants in the equation for atmospheric refractive index at radio "
    "frequencies, Proc. IRE 41, 1035–1037, 1953",
)
TATARSKI = Source(
    "Tatarski 1961",
    "V. I. Tatarski, Wave Propagation in a Turbulent Medium, McGraw-Hill, 1961",
)
TRIANGLES = Source(
    "NIST DLMF §4.42",
    "NIST Digital Library of Mathematical Functions, §4.42, Solution of Triangles",
)
VALLADO = Source(
    "Vallado 2013",
    "D. A. Vallado, Fundamentals of Astrodynamics and Applications, 4th ed., Microcosm Press, 2013",
)
WALLACE_HOBBS = Source(
    "Wallace and Hobbs 2006",
    "J. M. Wallace and P. V. Hobbs, Atmospheric Science: An Introductory Survey, 2nd ed., Academic Press, 2006",
)

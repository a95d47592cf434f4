"""The words by which code names our arguments, and the forms in which it takes them and gives the result."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...core.notation.symbols import Meaning
from ..units import usual_units

# Beyond the headings that tables use. A word of four letters or more also matches as the start of a longer one.
WORDS = {
    "frequency": "f fc fq freq carrier ghz mhz hz",
    "wavelength": "wl lam lambda lamda lmbda lmbd lamb wave wvl",
    "elevation": "e el ele elv elev theta th eps angle",
    "p": "p pct perc prob outage exceed unavail time",
    "latitude": "lat phi",
    "longitude": "lon long lng",
    "station_height": "alt altitude hs hgs hes stat sta stn station site ground gs es amsl asl sea",
    "antenna_height": "h0 hgs hogs hg hst mast antenna ogs gs ground station agl",
    "rain_height": "hr rain hrain",
    "rain_rate": "r rr ro r100 r0 rp r001 r01 rate rainrate rainfall rain intensity 001 mmh mmhr",
    "tilt": "tau pol polar polz skew cant",
    "diameter": "d dia diam dish aperture ant antenna",
    "efficiency": "eta eff effic",
    "wet_refractivity": "nwet wet refract",
    "attenuation": "a ap att atten fade rain loss cpa",
    "temperature": "t temp",
    "pressure": "p pres",
    "humidity": "h rh hum humid",
    "rms_wind": "v w vrms rms wind speed",
    "ground_wind": "vg ws wind ground",
    "ground_cn2": "a c0 cn cn2 cn0 ground turb struct",
    "turbulence_height": "z top max sat hsat hmax htop hturb satellite",
    "height": "h z alt altitude",
    "separation": "d dist sep",
}
# Words that only say what kind of thing it is. They count for little, and for every argument in that unit.
GENERAL = {"km": "h height", "m": "h height", "deg": "angle ang"}

UNIT_WORDS = {
    "deg": "deg degs degree degrees °", "rad": "rad rads radian radians", "mrad": "mrad", "urad": "urad µrad",
    "arcsec": "arcsec arcseconds", "km": "km kilometres kilometers", "m": "m metres meters metre meter",
    "cm": "cm", "um": "um µm μm micron microns micrometres micrometers", "nm": "nm nanometres nanometers",
    "GHz": "ghz", "MHz": "mhz", "kHz": "khz", "Hz": "hz hertz", "hPa": "hpa mbar mb", "Pa": "pa pascal pascals",
    "kPa": "kpa", "K": "k kelvin", "degC": "c degc celsius centigrade", "ms": "ms", "dB": "db", "dB^2": "db2",
    "mm/h": "mm/h mm/hr mmh mmhr mmph", "m/s": "m/s mps", "%": "% pct percent percentage",
}  # fmt: skip


class Form(NamedTuple):
    """One way to hand a quantity over. With `words`, it is unlikely unless one of them is in the name or comment."""

    text: str
    unit: str
    words: str = ""


_AVAILABILITY = "avail availability uptime reliab quantile"
_ZENITH = "zenith zen za zeta"
_FREEZING = "freez iso isotherm h0 0deg 0c melt"
_SPECIAL = {
    "p": [Form("100 - p[%]", "%", _AVAILABILITY), Form("1 - p[1]", "1", _AVAILABILITY)],
    "elevation": [Form("90 - elevation[deg]", "deg", _ZENITH), Form("pi/2 - elevation[rad]", "rad", _ZENITH)],
    "rain_height": [
        Form("rain_height[km] - 0.36", "km", _FREEZING),
        Form("rain_height[m] - 360", "m", _FREEZING),
    ],
    "diameter": [
        Form("diameter[m]/2", "m", "radius"),
        Form("20*log10(sqrt(efficiency)*diameter[m]*pi*frequency[GHz]/0.3)", "dB", "gain dbi"),
        Form("20*log10(sqrt(efficiency)*diameter[m]*pi*frequency[GHz]/0.299792458)", "dB", "gain dbi"),
    ],
    "efficiency": [Form("100*efficiency", "%", "percent")],
    "wavelength": [
        Form("2*pi/wavelength[m]", "1/m", "k wavenumber"),
        Form("299792458/wavelength[m]", "Hz", "f freq"),
        Form("3e8/wavelength[m]", "Hz", "f freq"),
    ],
}


def term(name: str, meaning: Meaning, unit: str) -> str:
    is_bare = meaning.choices or meaning.axis or unit == meaning.unit_text == "1"
    return name if is_bare else f"{name}[{unit}]"


def argument_forms(name: str, meaning: Meaning) -> list[Form]:
    """The raw unit first."""
    units = usual_units(meaning.unit_text)[: 1 if meaning.choices or meaning.axis else 4]
    if meaning.unit_text == "deg":  # finer units of angle are for results
        units = units[:2]
    return [*(Form(term(name, meaning, other.unit), other.unit) for other in units), *_SPECIAL.get(name, ())]


def word_form(meaning: Meaning, strings: Collection[str]) -> Form | None:
    """A polarisation as a word, in those words that their source has."""
    chosen = {}
    for value, spellings in meaning.naming.words:
        known = {spelling.lower() for spelling in spellings.split(", ")}
        if found := sorted((word for word in strings if word.lower() in known), key=lambda word: (-len(word), word)):
            chosen[value] = found[0]
    listed = ", ".join(f"'{word}' for {value}" for value, word in chosen.items())
    return Form(f"{meaning.argument} as {listed}", "") if chosen else None


_SPREAD = "std sigma deviation rms"


def result_forms(returned: str, output: Meaning, arguments: Collection[str]) -> Iterator[Form]:
    """Formulas for our result from what they return. The raw unit comes first."""
    units = [other.unit for other in usual_units(output.unit_text)]
    yield from (Form(term(returned, output, unit), unit) for unit in units)
    if output.unit_text == "deg" and "elevation" in arguments:
        for unit in units[:2]:
            yield Form(f"elevation[deg] + {returned}[{unit}]", unit, "correction add offset bending delta")
    if output.unit_text == "dB":
        yield Form(f"-{returned}[dB]", "dB", "gain negative")
        yield Form(f"10*log10({returned})", "1", "linear ratio")
        yield Form(f"-10*log10({returned})", "1", "linear transmittance transmission")
    if output.unit_text.endswith("^2"):
        yield Form(f"{returned}**2", output.unit_text.removesuffix("^2"), _SPREAD)
    if output.unit_text == "Np^2":
        yield Form(f"({returned}*ln(10)/10)**2", "dB", _SPREAD)

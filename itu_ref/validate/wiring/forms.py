"""The forms in which code takes our arguments and gives the result."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...core.notation.symbols import Meaning
from ..units import usual_units
from .notation import worded

RARE_UNITS = {"cm", "mm", "kHz", "km/h", "km/s", "kPa"}
SI_UNITS = {"m", "Hz", "K", "Pa"}
# How a polarisation's word begins, in any language that borrows it.
_WORD_STARTS = {"0": ("horiz", "orizz"), "90": ("verti",), "45": ("circ", "zirk")}


class Form(NamedTuple):
    """One way to hand a quantity over. With `words`, it is unlikely unless one of them is in the name or comment."""

    text: str
    unit: str
    words: str = ""


_AVAILABILITY = "av avail availability uptime reliab quantile disponib verfug"
_ZENITH = "zenith zen za zeta zenit cenit 天顶角"
_FREEZING = "freez iso isotherm isoterm h0 0deg 0c melt"
_SLANT = "distance range slant"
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
    "turbulence_height": [
        Form("(turbulence_height[m] - antenna_height[m])/sind(elevation[deg])", "m", _SLANT),
        Form("(turbulence_height[km] - antenna_height[km])/sind(elevation[deg])", "km", _SLANT),
    ],
    "efficiency": [Form("100*efficiency", "%", "percent pct")],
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
    special = _SPECIAL.get(name, ())
    return [*(Form(term(name, meaning, other.unit), other.unit) for other in units), *special]


def _word_for(value: str, spellings: str, strings: Collection[str]) -> str:
    """The longest of the strings that names this value, if any does."""
    known = spellings.lower().split(", ")
    found = [word for word in strings if word.lower() in known]
    found = found or [word for word in strings if word.isalpha() and word.lower().startswith(_WORD_STARTS[value])]
    return min(found, key=lambda word: (-len(word), word), default="")


def _opposite(word: str) -> dict[float, str]:
    """Code that tests only for 'V' leaves 'H' to its `else`."""
    for own, other, tilt in (("horizontal", "vertical", 90.0), ("vertical", "horizontal", 0.0)):
        if word.lower() in (own, own[0]):
            other = other[0] if len(word) == 1 else other
            return {tilt: next((case(other) for case in (str.upper, str.title) if case(word) == word), other)}
    return {}


def word_form(meaning: Meaning, strings: Collection[str], further: Collection[str] = ()) -> Form | None:
    """A polarisation as a word: as one of these strings, or failing that as one of the further ones."""
    chosen = {}
    for value, spellings in meaning.naming.words:
        if word := _word_for(value, spellings, strings) or _word_for(value, spellings, further):
            chosen[float(value)] = word
    if further and len(chosen) == 1:
        chosen |= _opposite(*chosen.values())
    return Form(worded(meaning.argument, chosen), "") if chosen else None


def coded_forms(meaning: Meaning, codes: Collection[int], name: Collection[str]) -> Iterator[Form]:
    """A polarisation as a number, as in `if pol == 1`. Horizontal and vertical may come in either order."""
    values = [float(value) for value, _ in meaning.naming.words]
    for value, other in (("0", 90.0), ("90", 0.0)):
        if set(codes) <= {0, 1} and any(word.startswith(_WORD_STARTS[value]) for word in name):  # as `is_vertical`
            yield Form(worded(meaning.argument, {float(value): 1, other: 0}), "")
            return
    known = sorted(set(codes)) or [0]
    if len(known) < len(values):
        known.append(known[-1] + 1)  # for the `else`
    for order in (known, [known[1], known[0], *known[2:]]):
        yield Form(worded(meaning.argument, dict(zip(values, order, strict=False))), "")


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

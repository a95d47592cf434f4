"""What the names of a returned item say: that it is our result, or that it is some other quantity."""

import re
from collections.abc import Collection, Sequence

from ...core.notation.symbols import Meaning
from ..code.program import RETURN, Assigned, Trace
from .words import long_ones, mentions, units_in, words_of

# What code and the literature call each kind of result, under a pattern that finds that kind in our descriptions.
_KINDS = {
    "irradiance": "rytov scint si sigma sigma2 var variance",
    "coherence length": "fried r0 coherence",
    "isoplanatic": "isoplan iso theta0",
    "Greenwood": "greenwood fg",
    "time constant": "tau tau0 t0 coherence",
    "structure parameter": "cn2",
    "aperture-averaging": "averaging aa",
    "wander|arrival": "wander jitter aoa arrival",
    "discrimination": "xpd discrimin isolation",
    "specific attenuation": "gamma specific",
    "attenuation|fade|loss|margin": "ap att atten aten loss fade margin",
    "scintillation": "scint",
    "deviation": "sigma std",
    "scattering": "mie scat",
    "coefficient": "k kl coef",
    "exponent": "alpha alfa expo",
    "noise temperature": "tsky noise",
    "refraction correction|bending": "refrac bending correction",
    "path length|excess": "excess delay path length",
    "wavelength": "wavelength",
    "elevation": "elev zenith",
}
_OFTEN_NO_UNIT = {"K", "degC", "1"}


def name_of(path: str, traces: Sequence[Trace]) -> str:
    """Its key, or else the variable that last held its value in every call, as `b` does in `return a, b`."""
    if re.search(r"[^\W\d]", path):
        return path
    holders = [_holders(trace, trace.returned[path]) for trace in traces if isinstance(trace.returned.get(path), float)]
    latest_first = reversed(holders[0]) if holders else ()
    return next((name for name in latest_first if all(name in own for own in holders)), "")


def _holders(trace: Trace, value: float) -> list[str]:
    events = (event for event in trace.events if isinstance(event, Assigned) and not event.site.is_parameter)
    return [
        event.name + path
        for event in events
        for path, held in event.leaves.items()
        if event.name != RETURN and isinstance(held, float) and held == value
    ]


class ResultNames:
    """The words by which one of our results goes, and those by which others do."""

    def __init__(self, output: Meaning) -> None:
        kinds = [words for pattern, words in _KINDS.items() if re.search(pattern, output.description)]
        self.usual = " ".join([*kinds, *words_of(output.argument), long_ones(" ".join(words_of(output.description)))])
        self.others = " ".join(word for word in " ".join(_KINDS.values()).split() if not mentions([word], self.usual))

    def merit(self, name: str, units: Collection[str]) -> float:
        """Points for a name, where the result may be in any of these units."""
        words = words_of(name)
        words.append("".join(words) if len(name.strip(".")) <= 5 else "")  # as r_0 is r0
        is_another = mentions(words, self.others)
        if mentions(words, f"result total {self.usual}"):
            merit = 1.0 if is_another else 3.0
        else:
            merit = -4.0 if is_another else 0.0
        written = units_in(words[1:]) - _OFTEN_NO_UNIT
        if written and written.isdisjoint(part for unit in units for part in (unit, *re.findall("[A-Za-z]+", unit))):
            merit -= 3.0
        return merit

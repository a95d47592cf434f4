"""The sentences that open a report: how far off the results are, and to which side."""

from ...core.notation.symbols import Meaning
from .effects import Effect

_SLIGHT = 1e-4  # of a typical result; an error under this has no side worth naming
_GROSS = 1.0  # an error as large as the result is no safety margin


def _side(effect: Effect, share: float, meaning: Meaning) -> str:
    counts = {"high": effect.too_high, "low": effect.links - effect.too_high}
    if not meaning.unit_text.startswith(("dB", "Np")):
        if all(counts.values()):
            return f"It is too high on {counts['high']} and too low on {counts['low']}."
        return f"It is always too {'high' if counts['high'] else 'low'}."
    # A loss or a variance that comes out too low leaves a link short of margin; with an isolation it is the reverse.
    unsafe, safe = ("high", "low") if meaning.is_isolation else ("low", "high")
    if counts[unsafe] >= counts[safe]:
        return f"It errs on the unsafe side, too {unsafe}, on {counts[unsafe]} of them."
    exceptions = f" It errs on the unsafe side, too {unsafe}, on {counts[unsafe]} of them." if counts[unsafe] else ""
    how_often = "mostly" if counts[unsafe] else "always"
    if share >= _GROSS:
        return f"It is {how_often} too {safe}, by far more than a safety margin.{exceptions}"
    if counts[unsafe]:
        return f"It is mostly too {safe}, which is the safe side.{exceptions}"
    return f"It errs on the safe side: it is always too {safe}."


def _in_proportion(share: float) -> str:
    if share >= 2 * _GROSS:
        times = f"{share:.0f}" if 10 <= share < 1e6 else f"{share:.2g}"
        return f"{times} times the right value"
    return f"{100 * share:.0f} %" if share >= 0.1 else f"{100 * share:.2g} %"


def verdict_on(effect: Effect, share: float, meaning: Meaning, where: str) -> str:
    """For a manager. `share` is the typical error as a fraction of the result."""
    if not effect.links:
        return f"On {effect.among} {where} it agrees with the reference."
    worst = effect.shown(effect.worst)
    if 0 < share * effect.worst / effect.typical < _SLIGHT:
        return f"On {effect.among} {where} it is off by {worst} at worst, which is too little to matter in practice."
    some = effect.among if effect.links == effect.among else f"{effect.links} of {effect.among}"
    typical = f"{effect.shown(effect.typical)} ({_in_proportion(share)})"
    return (
        f"On {some} {where} it is off by {typical} typically and by {worst} at worst. {_side(effect, share, meaning)}"
    )

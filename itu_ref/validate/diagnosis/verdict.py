"""The sentences that open a report: how far off the results are, and to which side."""

from ...core.notation.symbols import Meaning
from .effects import Effect


def verdict_on(effect: Effect, share: float, meaning: Meaning, where: str) -> str:
    """For a manager. `share` is the typical error as a fraction of the result."""
    if not effect.links:
        return f"On {effect.among} {where} it agrees with the reference."
    some = effect.among if effect.links == effect.among else f"{effect.links} of {effect.among}"
    percent = f"{100 * share:.0f}" if 0.1 <= share < 100 else f"{100 * share:.2g}"
    text = f"On {some} {where} it is off by {effect.shown(effect.typical)} ({percent} %) typically"
    text += f" and by {effect.shown(effect.worst)} at worst."
    counts = {"high": effect.too_high, "low": effect.links - effect.too_high}
    # A loss or a variance that comes out too low leaves a link short of margin; with an isolation it is the reverse.
    if not meaning.unit_text.startswith(("dB", "Np")):
        return f"{text} It is {' and '.join(f'too {side} on {count}' for side, count in counts.items() if count)}."
    unsafe, safe = ("high", "low") if meaning.is_isolation else ("low", "high")
    if not counts[unsafe]:
        return f"{text} It errs on the safe side: it is always too {safe}."
    if counts[unsafe] < counts[safe]:
        return f"{text} It is mostly too {safe}, the safe side, but errs on the unsafe side on {counts[unsafe]}."
    return f"{text} It errs on the unsafe side, too {unsafe}, on {counts[unsafe]} of them."

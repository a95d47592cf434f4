"""Where a difference must lie, when it can be neither named nor placed, and what would settle it."""

from typing import Any

import numpy as np

from ...core.runtime import sampling
from .. import regions
from ..submission import Submission
from .evidence import Evidence
from .findings import Finding, in_doubt

_FEWEST_ROWS = 12
_SENTENCES = {
    "branch": "It fails only where {}.",
    "inputs": "The error depends most on {}.",
    "equations": "Look first at {}.",
    "intermediates": "To settle it, print these, or keep them in variables or columns of their own: {}.",
}


def _drivers(cases: Submission, finding: Finding) -> list[str]:
    """The inputs along which the relative error varies far more smoothly than by chance."""
    known = finding.rows & (finding.expected != 0)
    if known.sum() < _FEWEST_ROWS:
        return []
    ratios = sampling.tidy(finding.match.values[known] / finding.expected[known], 7)
    ranks, roughness = np.unique(ratios, return_inverse=True)[1], {}
    for name, values in cases.inputs.items():
        if not isinstance(values, list) and ranks.var() and len(set(values[known].tolist())) > 1:
            in_order = ranks[np.argsort(values[known], kind="stable")]
            roughness[name] = np.mean(np.diff(in_order) ** 2) / (2 * ranks.var())
    return sorted((name for name in roughness if roughness[name] < 0.7), key=roughness.__getitem__)[:3]


def place(cases: Submission, evidence: Evidence, finding: Finding) -> dict[str, Any]:
    """`equations` are those in which a guess came closest."""
    steps = in_doubt(finding)
    closest = dict.fromkeys(equation for guess in finding.leads for equation in list(guess.rewrites)[:1])
    equations = list(closest)[:3] or [step.equation for step in steps if step.equation and len(steps) <= 3]
    suspects = [step for step in steps[:-1] if step.equation in equations]
    # Steps that many others lead to cut the doubt in half.
    others = sorted(steps[:-1], key=lambda step: abs(len(step.upstream & {*steps}) - len(steps) / 2))
    return {
        "branch": regions.in_words(cases, finding.rows, ~evidence.failing & (evidence.reference != 0)),
        "inputs": _drivers(cases, finding),
        "equations": [equation.id for equation in equations],
        "intermediates": list(dict.fromkeys(step.name for step in (*suspects, *others)))[:6],
    }


def in_words(found: dict[str, Any]) -> str:
    texts = {key: value if isinstance(value, str) else ", ".join(value) for key, value in found.items()}
    return " ".join(sentence.format(texts[key]) for key, sentence in _SENTENCES.items() if texts.get(key))

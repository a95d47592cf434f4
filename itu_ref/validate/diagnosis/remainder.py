"""Where a difference must lie, when it can be neither named nor placed, and what would settle it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...core.runtime import sampling
from .. import regions
from ..code.columns import shown
from ..submission import Submission
from .describing import Described
from .evidence import Evidence
from .findings import Finding

_FEWEST_ROWS = 12
_SENTENCES = {
    "shows": "A difference that is not placed arises at or before {}.",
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


def place(cases: Submission, evidence: Evidence, rest: Sequence[Described]) -> dict[str, Any]:
    """`equations` are those in which a guess came closest. `shows` says where in their code it is first seen."""
    finding = rest[0].finding
    places = (entry.place for entry in rest if entry.place and entry.place.column.reads is not None)
    steps = finding.in_doubt
    closest = dict.fromkeys(equation for guess in finding.leads for equation in list(guess.rewrites)[:1])
    equations = list(closest)[:3] or [step.equation for step in steps if step.equation and len(steps) <= 3]
    suspects = [step for step in steps[:-1] if step.equation in equations]
    # Steps that many others lead to cut the doubt in half.
    others = sorted(steps[:-1], key=lambda step: abs(len(step.upstream & {*steps}) - len(steps) / 2))
    return {
        "shows": [f"{shown(at.column)} ({Path(at.site.source.path).name}:{at.line})" for at in places],
        "branch": regions.in_words(cases, finding.rows, ~evidence.failing & (evidence.reference != 0)),
        "inputs": _drivers(cases, finding),
        "equations": [equation.id for equation in equations],
        "intermediates": list(dict.fromkeys(step.name for step in (*suspects, *others)))[:6],
    }


def in_words(found: dict[str, Any]) -> str:
    texts = {key: value if isinstance(value, str) else ", ".join(value) for key, value in found.items()}
    return " ".join(sentence.format(texts[key]) for key, sentence in _SENTENCES.items() if texts.get(key))

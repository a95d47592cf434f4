"""Where a fault must lie, when no slip explains it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.runtime import sampling
from ..vectors import step_meanings
from .evidence import Evidence

MIN_ROWS = 3


def _branch(rows: Evidence) -> tuple[str, str] | None:
    """A side of a condition that holds every failing row and no passing one, with its equation."""
    branches = rows.submission.plan.program.branches
    sides = rows.submission.compute([branch.node for branch in branches]) != 0 if branches else []
    for branch, holds in zip(branches, sides, strict=True):
        for side, word in ((holds, "holds"), (~holds, "does not hold")):
            if not side.all() and not (rows.failing & ~side).any() and rows.failing[side].mean() > 0.8:
                return f"{sampling.condition_text(branch)} {word}", branch.equation.id
    return None


def _drivers(rows: Evidence) -> list[str]:
    """The inputs along which the relative error varies far more smoothly than by chance."""
    known = rows.failing & np.isfinite(rows.theirs) & (rows.reference != 0)
    if known.sum() < 4 * MIN_ROWS:
        return []
    errors = np.unique(sampling.tidy(rows.theirs[known] / rows.reference[known], 7), return_inverse=True)[1]
    roughness = {}
    for name, values in rows.submission.inputs.items():
        if type(values) is not list and errors.var():
            roughness[name] = np.mean(np.diff(errors[np.argsort(values[known], kind="stable")]) ** 2) / (
                2 * errors.var()
            )
    varied = (name for name in roughness if len(set(rows.submission.inputs[name][known].tolist())) > 1)
    return sorted((name for name in varied if roughness[name] < 0.7), key=roughness.__getitem__)[:3]


def place(rows: Evidence, suspects: Sequence[str]) -> dict[str, Any]:
    """`suspects` are the equations in which an edit comes closest."""
    plan, branch = rows.submission.plan, _branch(rows)
    equations = list(dict.fromkeys([*suspects[:3], *([branch[1]] if branch else [])]))
    named = step_meanings(plan)
    steps = [
        s.name for s in plan.program.intermediates if s.name in named and any(e.id in equations for _, e in s.sources)
    ]
    return {
        "branch": f"{branch[0]}, in {branch[1]}" if branch else "", "inputs": _drivers(rows), "equations": equations,
        "intermediates": [name for name in steps or named if name not in rows.submission.outputs][:5],
    }  # fmt: skip


def in_words(found: dict[str, Any]) -> str:
    sentences = (
        ("branch", "It fails only where {}."), ("inputs", "The error depends most on {}."),
        ("equations", "Look first at {}."),
        ("intermediates", "To settle it, give these intermediates too (`vectors --steps`): {}."),
    )  # fmt: skip
    texts = {key: value if isinstance(value, str) else ", ".join(value) for key, value in found.items()}
    return "".join(" " + sentence.format(texts[key]) for key, sentence in sentences if texts.get(key))

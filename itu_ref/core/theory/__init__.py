"""Derivations: chains of lines that lead from laws to records. docs/derivations.md shows how to write one.

chain.py declares a derivation, and computes nothing. working.py makes its lines, by the operations of algebra.py,
and compares its results with the records, at the points of points.py. standing.py says what each record rests on.
"""

from .chain import Approximation, Claim, Conclusion, Derivation, Line, Source, derivations_of, equation_in
from .standing import Standing, classify, conclusions_on, laws_behind, standing_of
from .working import Fault, Gap, Verdict, Working

__all__ = [
    "Approximation",
    "Claim",
    "Conclusion",
    "Derivation",
    "Fault",
    "Gap",
    "Line",
    "Source",
    "Standing",
    "Verdict",
    "Working",
    "classify",
    "conclusions_on",
    "derivations_of",
    "equation_in",
    "laws_behind",
    "standing_of",
]

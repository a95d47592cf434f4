"""A revision: a frozen set of replaced records."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..notation.types import Expr
from .equation import EquationRecord


@dataclass(frozen=True, eq=False)
class Revision:
    """What a draft says, or a guess at what someone else's code does."""

    trees: Mapping[EquationRecord, Expr] = field(default_factory=dict)  # other right-hand sides for some records

    def with_trees(self, trees: Mapping[EquationRecord, Expr]) -> "Revision":
        """This revision, with these right-hand sides too."""
        return replace(self, trees={**self.trees, **trees})


PUBLISHED = Revision()

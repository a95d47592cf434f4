# For the generated stubs alone: gives a Method the arguments of the function that it decorates.
from collections.abc import Callable
from typing import Any, Generic, ParamSpec

from .procedure import Method
from .steps import Steps

P = ParamSpec("P")

class TypedMethod(Method, Generic[P]):
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Any: ...  # type: ignore[override]
    def raw(self, *args: P.args, **kwargs: P.kwargs) -> Any: ...  # type: ignore[override]
    def steps(self, *args: P.args, **kwargs: P.kwargs) -> Steps: ...  # type: ignore[override]

def typed(function: Callable[P, Any]) -> TypedMethod[P]: ...

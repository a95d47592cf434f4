"""Import a Python file of theirs, wherever it lies in their project and whatever else it needs.

The file is run statement by statement, so that a script whose demonstration fails still gives its functions. A module
that cannot be found is looked for in the folders above the file. A library that only draws or speeds things up is
replaced by a blank, since no number depends on it. Any other stays missing, and the report says so.
"""

import ast
import contextlib
import importlib
import inspect
import sys
import tokenize
import traceback
from collections.abc import Callable, Iterator
from functools import partial
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from .containing import Hung, described, limited

CALL_SECONDS = 10.0
LOAD_SECONDS = 60.0
_DISPENSABLE = {
    "matplotlib", "mpl_toolkits", "pylab", "seaborn", "plotly", "bokeh", "cartopy", "scienceplots", "tkinter",
    "_tkinter", "PyQt5", "PyQt6", "PySide6", "streamlit", "IPython", "tabulate", "colorama", "numba",
}  # fmt: skip
_FOLDERS_ABOVE = 4


class _Blank(ModuleType):
    """Has every attribute and may be called. As a decorator, it leaves the function as it is."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return range if name == "prange" else self

    def __call__(self, *given: Any, **_: Any) -> Any:
        return given[0] if len(given) == 1 and callable(given[0]) else self

    def __setitem__(self, key: object, value: object) -> None:
        """As for `rcParams`."""

    def __iter__(self) -> Iterator[Any]:
        """As for `figure, axes = subplots()`."""
        return iter((self, self))


def _is_asked_by_a_library() -> bool:
    """An installed library that probes for an optional one must hear the truth."""
    files = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(inspect.currentframe()))
    return "-packages" in next(file for file in files if "importlib" not in file and file != __file__)


class _Blanks:
    """An importer of last resort, for the dispensable libraries that are not installed."""

    def __init__(self, notes: list[str]) -> None:
        self.notes = notes

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        library = name.partition(".")[0]
        if library not in _DISPENSABLE or (name != library and not isinstance(sys.modules.get(library), _Blank)):
            return None
        if _is_asked_by_a_library():
            return None
        if (note := f"{library} is not installed, so what the code asks of it was passed over.") not in self.notes:
            self.notes.append(note)
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Blank(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """There is nothing to run."""


@contextlib.contextmanager
def blanks_for_libraries(notes: list[str]) -> Iterator[None]:
    """Only their code gets the blanks: afterwards, those libraries are missing again."""
    blanks, known = _Blanks(notes), len(sys.modules)
    sys.meta_path.append(blanks)
    try:
        yield
    finally:
        sys.meta_path.remove(blanks)
        if len(sys.modules) != known:
            for name in [name for name, module in sys.modules.items() if isinstance(module, _Blank)]:
                del sys.modules[name]


def _root_of(file: Path, tree: ast.Module) -> Path:
    """The folder that holds its package. A relative import shows a package that has no `__init__.py`."""
    levels = max((node.level for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)), default=0)
    root = file.parents[min(levels, len(file.parents) - 1)]
    while (root / "__init__.py").is_file():
        root = root.parent
    return root


def _is_from_package(node: ast.AST, packages: tuple[str, ...]) -> bool:
    if not (packages and isinstance(node, ast.ImportFrom)):
        return False
    return node.level > 0 or (node.module or "").partition(".")[0] == packages[0]


def _import_packages(root: Path, names: tuple[str, ...]) -> None:
    """Those around the file, the outermost first. One that fails to import still leads to its other files."""
    for depth in range(1, len(names) + 1):
        dotted = ".".join(names[:depth])
        try:
            with limited(LOAD_SECONDS):
                importlib.import_module(dotted)
        except (Exception, SystemExit, Hung):
            package = sys.modules[dotted] = ModuleType(dotted)
            package.__path__ = [str(root.joinpath(*names[:depth]))]


def _with_folders_above(run: Callable[[], None], file: Path) -> None:
    """Their project may be run from any folder above the file, and import from there."""
    try:
        run()
    except ModuleNotFoundError as error:
        name = (error.name or "").partition(".")[0]
        above = (folder for folder in file.parents[:_FOLDERS_ABOVE] if str(folder) not in sys.path)
        home = next((f for f in above if name and ((f / name).is_dir() or (f / f"{name}.py").is_file())), None)
        if not home:
            raise
        sys.path.append(str(home))
        _with_folders_above(run, file)


def import_file(file: Path, notes: list[str]) -> ModuleType:
    """What fails on the way is passed over, and added to the `notes`."""
    with tokenize.open(file) as stream:
        tree = ast.parse(stream.read(), str(file))
    root = _root_of(file, tree)
    packages = file.parent.relative_to(root).parts
    sys.path[:0] = [str(file.parent), str(root), str(Path.cwd())]
    if any(_is_from_package(node, packages) for node in ast.walk(tree)):
        _import_packages(root, packages)
    module = ModuleType(".".join([*packages, file.stem]))
    module.__file__, module.__package__ = str(file), ".".join(packages)
    if module.__name__ not in sys.stdlib_module_names:
        sys.modules[module.__name__] = module
    future = [node for node in tree.body if isinstance(node, ast.ImportFrom) and node.module == "__future__"]
    for node in tree.body:
        place = f"Line {node.lineno} of {file.name}"
        try:
            code = compile(ast.Module([*future, node], []), str(file), "exec", dont_inherit=True)
            with limited(LOAD_SECONDS if isinstance(node, ast.Import | ast.ImportFrom) else CALL_SECONDS):
                _with_folders_above(partial(exec, code, vars(module)), file)
        except Hung:
            notes.append(f"{place} did not finish on loading, and was passed over.")
        except (Exception, SystemExit) as error:
            notes.append(f"{place} failed on loading, and was passed over: {described(error)}.")
    return module

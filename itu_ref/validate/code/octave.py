"""Run a MATLAB function through Octave. Copies of their files, which report their variables, go in a folder of ours."""

import os
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...core.errors import InputError, nearest, shorten
from ..processes import run_in
from .octave_parameters import arguments_of, literal, parameters_of, statements_of
from .octave_source import Function, MatlabFile
from .program import NOT_TRIED, SAMPLED_AT, SHORT, Assigned, Entered, Leaves, Left, Site, Trace

_MAX_RESTARTS = 25
_INSTALL = (
    "--octave needs GNU Octave, which is not on the PATH. Install it with `apt install octave`, `brew install octave` "
    "or `winget install GNU.Octave`, or from octave.org."
)
# Each line of the log is a letter and its fields: Case, Enter, Set, Leave, Output, Problem, Done.
_HELPERS = {
    "itu_ref_enter": """function guard = itu_ref_enter(id)
  global itu_ref_log itu_ref_counts
  guard = [];
  if ~isempty(itu_ref_counts)
    log = itu_ref_log;
    fprintf(log, 'E %d\\n', id);
    guard = onCleanup(@() fprintf(log, 'L %d\\n', id));
  end
end""",
    "itu_ref_set": """function itu_ref_set(id, at, value)
  global itu_ref_log itu_ref_counts
  if isempty(itu_ref_counts), return; end
  if at == 0, itu_ref_counts(id + 1) += 1; end
  if itu_ref_counts(id + 1) > 2000, return; end
  if isscalar(value) && isreal(value) && ~ischar(value)
    fprintf(itu_ref_log, 'S %d %d . %.17g\\n', id, at, value);
  else
    itu_ref_write(sprintf('S %d %d ', id, at), '.', value);
  end
end""",
    "itu_ref_watch": """function watched = itu_ref_watch(id, f)
  watched = @(varargin) itu_ref_call(id, f, varargin{:});
end""",
    "itu_ref_call": """function varargout = itu_ref_call(id, f, varargin)
  guard = itu_ref_enter(id);
  for at = 1:numel(varargin), itu_ref_set(id + 1, at - 1, varargin{at}); end
  [varargout{1:max(nargout, 1)}] = f(varargin{:});
  itu_ref_set(id + 2, 0, varargout{1});
end""",
    # The nodes of a quadrature are of no use to us, so the integrand is traced once, on an even grid.
    "itu_ref_integrate": """function varargout = itu_ref_integrate(id, name, f, from, to, varargin)
  global itu_ref_counts
  counts = itu_ref_counts;
  if ~isempty(counts) && is_function_handle(f)
    sampled = f;
    if id >= 0, sampled = itu_ref_watch(id, f); end
    try, sampled(from + min(to - from, 3e4)*(0:1000)/1000); end
  end
  itu_ref_counts = [];
  unwind_protect
    [varargout{1:max(nargout, 1)}] = feval(name, f, from, to, varargin{:});
  unwind_protect_cleanup
    itu_ref_counts = counts;
  end
end""",
    "itu_ref_write": f"""function itu_ref_write(head, path, value)
  global itu_ref_log
  if isstruct(value) && isscalar(value) && numel(path) < 40
    for name = fieldnames(value)'
      itu_ref_write(head, [path '.' name{{1}}], value.(name{{1}}));
    end
  elseif is_function_handle(value) || iscell(value)
    fprintf(itu_ref_log, '%s%s\\n', head, path);
  elseif (isnumeric(value) || islogical(value)) && ~isempty(value) && isreal(value)
    if numel(value) > {SHORT}, value = value(1 + floor({SAMPLED_AT.tolist()} * (numel(value) - 1))); end
    fprintf(itu_ref_log, '%s%s%s\\n', head, path, sprintf(' %.17g', value));
  elseif isnumeric(value) && isscalar(value) && head(1) == 'S'
    itu_ref_write(head, [path '.real'], real(value));
    itu_ref_write(head, [path '.imag'], imag(value));
  end
end""",
}
# One-line functions of MATLAB's toolboxes that Octave lacks. They serve only where the user has none of that name.
_TOOLBOX = {
    "db2pow": "y = 10.^(x/10);", "pow2db": "y = 10*log10(x);", "db2mag": "y = 10.^(x/20);",
    "mag2db": "y = 20*log10(x);", "qfunc": "y = erfc(x/sqrt(2))/2;", "qfuncinv": "y = sqrt(2)*erfcinv(2*x);",
    "physconst": "y = struct('lightspeed', 299792458, 'boltzmann', 1.380649e-23, 'earthradius', 6371e3).(lower(x));",
}  # fmt: skip
_DRIVER = """global itu_ref_log itu_ref_counts
warning('off', 'all');
set(0, 'defaultfigurevisible', 'off');
addpath({folder}, fullfile(pwd, 'toolbox'), '-end');
itu_ref_log = fopen('log', 'w');
calls = {{
{calls}
}};
for at = 1:numel(calls)
  fprintf(itu_ref_log, 'C\\n');
  fflush(itu_ref_log);
  itu_ref_counts = zeros(1, {sites});
  for wanted = unique([{outputs} 1])(end:-1:1)
    try
      outputs = cell(1, wanted);
      [outputs{{:}}] = {name}(calls{{at}}{{:}});
      for which = 1:wanted
        itu_ref_write(sprintf('O %d ', which - 1), '.', outputs{{which}});
      end
      break
    catch problem
      fprintf(itu_ref_log, 'P %s\\n', strrep(problem.message, "\\n", ' '));
    end
  end
  fprintf(itu_ref_log, 'D\\n');
end
fclose(itu_ref_log);
"""


def _read(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("latin-1")
    return text.replace("\r\n", "\n")


def _can_read(path: Path) -> bool:
    return path.is_file() and os.access(path, os.R_OK)


def _leaves(path: str, numbers: Sequence[str]) -> Leaves:
    values = [float("nan" if number == "NA" else number) for number in numbers]
    if len(values) > SHORT:
        return {path[1:]: np.array(values)}
    if len(values) == 1:
        return {path[1:]: values[0]}
    return {f"{path[1:]}.{at}": value for at, value in enumerate(values)}


class OctaveProgram:
    """The first function of a file, or with `FILE.m:NAME` another in it."""

    def __init__(self, reference: str, timeout: float | None = None) -> None:
        where, name = re.fullmatch(r"(.*?)(?::([A-Za-z]\w*))?", reference, re.S).groups()  # type: ignore[union-attr]
        self.path, self.timeout = Path(where).resolve(), timeout or 60
        self.known: list[Site | Function] = []
        self.files = {self.path: MatlabFile(str(self.path), _read(self.path), self.known)}
        main = self.files[self.path]
        if not main.functions:
            raise InputError(f"{where} is a script. Put a line such as `function A = loss(f, el)` at its top.")
        names = [function.name for function in main.functions]
        if name and name not in names:
            raise InputError(f"{where} has no function {shorten(name)}.{nearest(name, names)}")
        self.function = main.functions[names.index(name) if name else 0]
        self.octave = shutil.which("octave-cli") or shutil.which("octave")
        if not self.octave:
            raise InputError(_INSTALL)
        self.takes_object = bool(main.kind) and self.function not in main.static and self.function.name != main.kind
        self._read_those_called()
        self.name, self.takes_any, self.has_hung = self.function.name, False, ""
        self.restarts, self.has_answered = 0, False
        self.batch = 40  # Octave is slow to start
        self.notes: list[str] = []
        self.words = set().union(*(file.words for file in self.files.values()))
        self.parameters = parameters_of(self.function, list(self.files.values()), self._callers())
        self.outputs: Sequence[str] = self.function.outputs
        self.about_result = " ".join([self.name, *main.comments[:3]])

    def _read_those_called(self) -> None:
        beside = {path.stem: path for path in self.path.parent.glob("*.m")}
        waiting = list(self.files.values())
        for file in waiting:
            for name in sorted(beside.keys() & set(re.findall(r"\w+", file.code))):
                if (path := beside[name]) not in self.files:
                    self.files[path] = MatlabFile(str(path), _read(path), self.known)
                    waiting.append(self.files[path])

    def _callers(self) -> str:
        """The code of the first few files beside it that name the function."""
        texts = (_read(path) for path in sorted(self.path.parent.glob("*.m"))[:50] if _can_read(path))
        return "\n".join(statements_of(text) for text in texts if self.name in text)

    def _arguments(self, given: Mapping[str, Any]) -> str:
        return arguments_of(self.function.parameters[1 if self.takes_object else 0 :], given)

    def _write(self, folder: Path, calls: Sequence[Mapping[str, Any]], traced: bool) -> None:
        main = self.files[self.path]
        for path, file in self.files.items():
            (folder / path.name).write_text(file.copy, "utf-8")
        (folder / "toolbox").mkdir()
        for name, line in _TOOLBOX.items():
            (folder / "toolbox" / f"{name}.m").write_text(f"function y = {name}(x)\n{line}\nend\n", "utf-8")
        # Under a first function of ours, theirs is reached whatever its file is called, and wherever in it it stands.
        closed = "end\n" if _closes_functions(main) else ""
        entry = "function varargout = itu_ref_entry(varargin)\n"
        entry += f"[varargout{{1:nargout}}] = {self.name}(varargin{{:}});\n{closed}"
        body = main.copy[re.search(r"(?m)^\s*function\b", main.copy).start() :]  # type: ignore[union-attr]
        if main.kind:  # a class stays in its own file
            callee = f"{main.kind}()" if self.takes_object else main.kind
            entry, body = f"function varargout = itu_ref_entry(varargin)\nholder = {callee};\n", ""
            call = (
                f"{self.name}(holder, varargin{{:}})" if self.takes_object else f"{callee}.{self.name}(varargin{{:}})"
            )
            entry = entry.replace(f"holder = {main.kind};\n", "") + f"[varargout{{1:nargout}}] = {call};\nend\n"
        for name, text in {**_HELPERS, "itu_ref_entry": entry + body}.items():
            (folder / f"{name}.m").write_text(text + "\n", "utf-8")
        driver = _DRIVER.format(
            folder=literal(str(self.path.parent)), calls="\n".join(map(self._arguments, calls)), name="itu_ref_entry",
            sites=len(self.known) if traced else 0, outputs=max(len(self.function.outputs), 1),
        )  # fmt: skip
        (folder / "itu_ref_driver.m").write_text(driver, "utf-8")

    def run(self, calls: Sequence[Mapping[str, Any]], traced: bool, quiet: bool = True) -> list[Trace]:
        if self.has_hung or not calls:
            return [Trace(problem=self.has_hung, hung=True, is_untried=True) for _ in calls]
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            self._write(folder, calls, traced)
            (folder / "in").touch()
            command = [str(self.octave), "--norc", "--quiet", "--no-history", "--no-window-system", "itu_ref_driver.m"]
            ending = run_in(folder, command, self.timeout, cwd=folder)
            log = (folder / "log").read_text("utf-8", "replace") if (folder / "log").exists() else ""
        if not log:
            raise InputError(f"Octave could not run {self.path.name}: {ending.problem or 'it wrote nothing'}.")
        traces = [self._trace(part) for part in re.split(r"(?m)^C\n", log)[1:]]
        self.has_answered |= any(trace.returned for trace in traces)
        if re.search(r"(?m)^D\n\Z", log) and len(traces) == len(calls):
            return traces
        traces[-1] = Trace(problem=ending.problem or "it exits the program", hung=ending.timed_out)
        self.restarts += 1
        if ending.timed_out or self.restarts > _MAX_RESTARTS:  # or each of the cases would cost as much again
            self.has_hung = NOT_TRIED if self.has_answered else traces[-1].problem
        return traces + self.run(calls[len(traces) :], traced)

    def _trace(self, log: str) -> Trace:
        trace, outputs = Trace(), self.function.outputs
        for letter, *fields in (line.split(" ") for line in log.split("\n")[:-1]):
            if letter == "P":
                trace.problem = _in_their_terms(" ".join(fields), self.name)
                trace.events.clear()
            elif letter == "O":
                name = f".{outputs[int(fields[0])]}" if len(outputs) > 1 else ""
                trace.returned |= {name + path: value for path, value in _leaves(fields[1], fields[2:]).items()}
            elif letter in ("E", "L", "S"):
                self._add_event(trace, letter, fields)
        trace.problem = "" if trace.returned else trace.problem or "it returned no real number"
        return trace

    def _add_event(self, trace: Trace, letter: str, fields: Sequence[str]) -> None:
        known = self.known[int(fields[0])]
        if isinstance(known, Function):
            trace.events.append(Entered(known, known.name) if letter == "E" else Left(known.outputs))
            return
        if int(fields[1]) >= len(known.targets):  # an anonymous function was given more than it names
            return
        event = Assigned(known, known.targets[int(fields[1])], _leaves(fields[2], fields[3:]))
        last = trace.events[-1] if trace.events else None
        if isinstance(last, Assigned) and last[:2] == event[:2] and not last.leaves.keys() & event.leaves.keys():
            last.leaves.update(event.leaves)  # another field of one structure
        else:
            trace.events.append(event)


def _in_their_terms(message: str, name: str) -> str:
    """Octave's line numbers are those of our copy."""
    return re.sub(r" near line \d+,? column \d+", "", message.replace("itu_ref_entry", name))[:200]


def _closes_functions(file: MatlabFile) -> bool:
    """Whether its functions finish with `end`. In one file all do, or none."""
    words = re.findall(r"(?m)^\w+", file.code)
    opened = sum(word in ("if", "for", "parfor", "while", "switch", "try", "arguments") for word in words)
    return sum(word.startswith("end") and word in _ENDS for word in words) > opened


_ENDS = ("end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch", "endfunction")

"""Fortran 2008, as a module."""

import ast
from collections.abc import Sequence

from ..core.notation.symbols import Meaning
from .language import ATOM, Contents, Language, Printed, indent, parameters, tables, variables

_READER = """\
contains
    function next_cell() result(cell)
        character(len=:), allocatable :: cell
        integer :: comma
        comma = index(trim(line) // ',', ',')
        cell = line(:comma - 1)
        line = line(comma + 1:)
    end function

    function numbers(cell)
        character(len=*), intent(in) :: cell
        real(real64), allocatable :: numbers(:)
        integer :: at
        allocate(numbers(1 + count([(cell(at:at) == ' ', at = 1, len(cell))])))
        read(cell, *) numbers
    end function
"""
_DRIVERS_WORDS = "count findloc index iso_fortran_env line main next_cell numbers status trim"


class Fortran(Language):
    comment, continuation = "!", " &"
    native = ("erfc",)
    ignores_case = True
    # Fortran reserves no word, but a name hides the intrinsic that it shares.
    reserved = ["int64", "merge", "nint", "real", "real64", "result", "size", "transfer"]
    global_names = _DRIVERS_WORDS.split()
    spelling = {"&&": ".and.", "||": ".or.", "!": ".not. ", "!=": "/="}
    forms = {
        "assign": "{} = {}", "if": "if ({}) then", "else": "else", "end if": "end if", "end for": "end do",
        "break": "exit", "for": "do {0}_ = 1, nint({1})\n    {0} = {0}_", "return": "result = {}\nreturn",
    }  # fmt: skip

    def number(self, value: float) -> str:
        text = repr(value).removesuffix(".0")
        return text.replace("e", "d") if "e" in text else f"{text}d0"

    def choice(self, condition: ast.expr, then: ast.expr, otherwise: ast.expr) -> Printed:
        return self.call("merge", [then, otherwise, condition]), ATOM

    def item(self, name: str, index: ast.expr) -> str:
        return f"{name}(nint({self.text(index)}))"

    def call(self, name: str, arguments: Sequence[ast.expr]) -> str:
        if name == "pow":
            base, exponent = arguments
            is_whole = isinstance(exponent, ast.Constant) and type(exponent.value) is int  # then a base may be negative
            return f"({self.bound(base, ATOM)}**{ast.unparse(exponent) if is_whole else self.bound(exponent, ATOM)})"
        if name in ("len", "floor"):  # these give integers
            return f"real({'size' if name == 'len' else name}({self.text(arguments[0])}), real64)"
        return super().call(name, arguments)

    def function(self, node: ast.FunctionDef) -> list[str]:
        declared = []
        if given := [f"{name}(:)" if is_list else name for name, is_list in parameters(node).items()]:
            declared.append(f"real(real64), intent(in) :: {', '.join(given)}")
        for name, row in tables(node).items():
            declared.append(f"real(real64), parameter :: {name}(*) = [{', '.join(map(self.text, row))}]")
        declared.append(f"real(real64) :: {', '.join(['result', *variables(node)])}")
        loops = (loop for loop in ast.walk(node) if isinstance(loop, ast.For))
        if counters := dict.fromkeys(f"{ast.unparse(loop.target)}_" for loop in loops):
            declared.append(f"integer :: {', '.join(counters)}")
        head = f"pure function {node.name}({', '.join(parameters(node))}) result(result)"
        *body, _last_return = self.block(node.body)
        return ["", head, *indent(declared), *body, "end function"]

    def driver(self, name: str, meanings: Sequence[Meaning]) -> list[str]:
        """Every cell is read as an array, and a plain argument is its first element."""
        declared = ["character(len=2**16) :: line", "integer :: status"]
        reads, passed = [], []
        for k, meaning in enumerate(meanings):
            cell = f"x{k}_"
            declared.append(f"real(real64), allocatable :: {cell}(:)")
            if meaning.choices:
                choices = ", ".join(f"'{choice}'" for choice in meaning.choices)
                reads.append(f"{cell} = [findloc([character(len=20) :: {choices}] == next_cell(), .true., 1) - 1d0]")
            else:
                reads.append(f"{cell} = numbers(next_cell())")
            passed.append(cell if meaning.axis else f"{cell}(1)")
        case = [
            "read(*, '(a)', iostat=status) line",
            "if (status /= 0) exit",
            *reads,
            f"write(*, '(es26.17e3)') {name}({', '.join(passed)})",
        ]
        body = ["use, intrinsic :: iso_fortran_env, only: real64", f"use {name}_m", "implicit none", *declared]
        body += ["read(*, '(a)') line", "do", *indent(case), "end do"]
        return ["", "program main", *indent(body), *_READER.splitlines(), "end program"]

    def file(self, contents: Contents) -> list[str]:
        name = contents.method.name
        top = [
            "use, intrinsic :: iso_fortran_env, only: int64, real64",
            "implicit none",
            "private",
            f"public :: {name}, {contents.in_range.name}",
            "real(real64), parameter :: pi = 3.14159265358979323846d0",
            # A constant expression cannot divide by zero, so these are given by their bits.
            "real(real64), parameter :: inf = transfer(9218868437227405312_int64, 1d0)",
            "real(real64), parameter :: nan = transfer(9221120237041090560_int64, 1d0)",
        ]
        lines = [*contents.header, "", f"module {name}_m", *indent(top), "contains"]
        for function in (contents.method, contents.in_range, *contents.helpers):
            lines += indent(self.function(function))
        lines.append("end module")
        if contents.has_driver:
            lines += self.driver(name, contents.arguments)
        return lines

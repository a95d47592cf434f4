"""Fortran 2008, as a module."""

import ast
from collections.abc import Sequence

from ..core.notation.symbols import Meaning
from .language import ATOM, Language, Printed, indent, parameters, tables, variables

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


class Fortran(Language):
    comment, continuation = "!", " &"
    native = ("erfc",)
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
        whole = {"len": "real(size({}), real64)", "floor": "real(floor({}), real64)"}
        return whole[name].format(self.text(arguments[0])) if name in whole else super().call(name, arguments)

    def function(self, node: ast.FunctionDef) -> list[str]:
        given = ", ".join(name + "(:)" * is_list for name, is_list in parameters(node).items())
        counters = dict.fromkeys(f"{ast.unparse(n.target)}_" for n in ast.walk(node) if isinstance(n, ast.For))
        declared = [f"real(real64), intent(in) :: {given}"] * bool(given)
        declared += [
            f"real(real64), parameter :: {name}(*) = [{', '.join(map(self.text, row))}]"
            for name, row in tables(node).items()
        ]
        declared += [f"real(real64) :: {', '.join(['result', *variables(node)])}"]
        declared += [f"integer :: {', '.join(counters)}"] * bool(counters)
        head = f"pure function {node.name}({', '.join(parameters(node))}) result(result)"
        return ["", head, *indent(declared), *self.block(node.body)[:-1], "end function"]

    def driver(self, name: str, meanings: Sequence[Meaning]) -> list[str]:
        declared = ["character(len=2**16) :: line", "integer :: status"]
        reads = []
        for k, meaning in enumerate(meanings):
            declared.append(f"real(real64), allocatable :: x{k}(:)")
            choices = ", ".join(f"'{choice}'" for choice in meaning.choices)
            picked = f"[findloc([character(len=20) :: {choices}] == next_cell(), .true., 1) - 1d0]"
            reads.append(f"x{k} = {picked if choices else 'numbers(next_cell())'}")
        passed = ", ".join(f"x{k}" + "(1)" * (not meaning.axis) for k, meaning in enumerate(meanings))
        case = [
            "read(*, '(a)', iostat=status) line",
            "if (status /= 0) exit",
            *reads,
            f"write(*, '(es26.17e3)') {name}({passed})",
        ]
        body = ["use, intrinsic :: iso_fortran_env, only: real64", f"use {name}_m", "implicit none", *declared]
        body += ["read(*, '(a)') line", "do", *indent(case), "end do"]
        return ["", "program main", *indent(body), *_READER.splitlines(), "end program"]

    def file(
        self, header: list[str], own: Sequence[ast.FunctionDef], helpers: Sequence[ast.FunctionDef],
        driven: Sequence[Meaning] | None,
    ) -> list[str]:  # fmt: skip
        top = [
            "use, intrinsic :: iso_fortran_env, only: int64, real64", "implicit none", "private",
            f"public :: {own[0].name}, {own[1].name}", "real(real64), parameter :: pi = 3.14159265358979323846d0",
            "real(real64), parameter :: inf = transfer(9218868437227405312_int64, 1d0)",
            "real(real64), parameter :: nan = transfer(9221120237041090560_int64, 1d0)",
        ]  # fmt: skip
        functions = indent(line for node in (*own, *helpers) for line in self.function(node))
        lines = [*header, "", f"module {own[0].name}_m", *indent(top), "contains", *functions, "end module"]
        return lines if driven is None else lines + self.driver(own[0].name, driven)

"""A method as one self-contained file of C, Fortran, MATLAB or JavaScript."""

from .api import LANGUAGES, export

__all__ = ["LANGUAGES", "export"]

"""Users' files: one reader for every table that we take, and writers that lose nothing."""

from .profiles import read_profile

__all__ = ["read_profile"]

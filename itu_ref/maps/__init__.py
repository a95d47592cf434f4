"""ITU's digital maps. We ship none: some come with the `maps` extra, and users import the rest."""

from .importing import ImportReport, import_maps, inventory

__all__ = ["ImportReport", "import_maps", "inventory"]

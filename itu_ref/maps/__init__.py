"""ITU's digital maps. We ship none: some come with the `maps` extra, and users download or import the rest."""

from .downloading import DownloadReport, download_maps
from .importing import ImportReport, import_maps, inventory

__all__ = ["DownloadReport", "ImportReport", "download_maps", "import_maps", "inventory"]

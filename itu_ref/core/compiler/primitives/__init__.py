"""What generated code calls. Each primitive has one file, with its forms side by side."""

from . import elementary, integral, interpolation, maps, normal, root, series

FORMS = elementary.FORMS | integral.FORMS | interpolation.FORMS | maps.FORMS | normal.FORMS | root.FORMS | series.FORMS

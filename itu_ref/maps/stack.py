"""Many maps of one quantity, of which a call reads few."""

from collections.abc import Callable

import numpy as np

from ..core.errors import InputError
from ..core.notation.types import Array, Values


class Stack:
    """Reads as one flat array. Each layer is opened when first needed, so a missing one matters only then."""

    def __init__(self, count: int, size: int, open_layer: Callable[[int], Array]) -> None:
        self.count, self.size, self.open_layer = count, size, open_layer
        self._layers: dict[int, Array] = {}

    def _layer(self, index: int) -> Array:
        if index not in self._layers:
            self._layers[index] = self.open_layer(index)
        return self._layers[index]

    def whole(self, count: int | None = None) -> Array:
        """The first layers as one array, with NaN for those that are not there. One at least must be."""
        values = np.full((count or self.count, self.size), np.nan)
        lacks = []
        for index, row in enumerate(values):
            try:
                row[:] = self._layer(index)
            except InputError as lack:
                lacks.append(lack)
        if len(lacks) == len(values):
            raise lacks[0]
        return values.ravel()

    def item(self, index: int) -> float:
        """One value, as `ndarray.item` gives it."""
        layer, cell = divmod(index, self.size)
        return self._layer(layer).item(cell) if 0 <= layer < self.count else np.nan

    def take(self, indices: Values) -> Values:
        """Many values, as `ndarray.take` gives them. Most calls stay within one layer, which is far quicker."""
        first, last = int(indices.min()) // self.size, int(indices.max()) // self.size
        if first == last and 0 <= first < self.count:
            return self._layer(first).take(indices - first * self.size)
        layers, cells = np.divmod(indices, self.size)
        found = np.full(np.shape(indices), np.nan)  # a NaN input gives an index beyond all layers
        for layer in np.unique(layers).tolist():
            if 0 <= layer < self.count:
                chosen = layers == layer
                found[chosen] = self._layer(layer).take(cells[chosen])
        return found

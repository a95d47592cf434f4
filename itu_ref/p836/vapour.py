"""ITU-R P.836-6: water vapour at the surface, and in the column.

Each of the four nodes around the site is moved to the station's height before they are interpolated. Between two
levels of probability the result is linear in ln p.
"""

from .. import p1144, p1511
from ..core.runtime.procedure import Method
from ..maps import grids
from ..p1144.interpolation import between_levels, over_corners
from .base import P836

s = P836.section("vapour", "Water vapour at a site", "Annexes 1 and 2", p1144.interpolation.s)
s.symbol("Z", "km", "height of the ground at a node")
s.symbol("vsch", "km", "scale height of water vapour at a node", tex=r"\mathrm{vsch}")
s.function("Z(y, x)", grids.COARSE_TOPOGRAPHY, output="Z")
s.function("vsch(y, x, k)", grids.coarse("P.836-6 scale height", "836/v6_vsch_{tag}.npz", kind="node"), output="vsch")

level = s.equation("level", "Position among the levels", "level = rank(p, 0.1[percent], 99[percent])")
DAMAGED_ROW = "the map that comes with the maps extra has no values at 88.875° N, from 37.125° E eastward"


def _method(number: str, symbol: str, name: str, title: str) -> Method:
    """Declare one quantity's maps and steps. The two annexes differ only in their maps."""
    grid = grids.coarse(f"P.836-6 {title.lower()}", f"836/v6_{symbol.lower()}_{{tag}}.npz", kind="node")
    s.function(f"{symbol}_node(y, x, k)", grid, output=symbol)
    s.equation(number, f"{title} at a corner, moved to the station's height",
        f"{symbol}(y, x, k) = {symbol}_node(y, x, k)*exp(-(h_s - Z(y, x))/vsch(y, x, k))")
    s.function(f"{symbol}_level(k)", s.equation(f"{symbol}_level", f"{title} at a level",
        f"{symbol} = {over_corners(symbol + '({y}, {x}, k)', '1.125')}"))
    exceeded = s.equation(symbol, f"{title} exceeded", f"{symbol} = {between_levels(symbol + '_level({})')}")
    limits = [s.limit("0.1[percent] <= p <= 99[percent]", "beyond, the last map is held"),
              s.requirement(f"phi <= 87.75[deg] or {symbol} >= 0", DAMAGED_ROW)]
    return s.method(
        name, f"{title} exceeded for p % of the year", "phi lon p h_s", p1511.height.from_map, level, exceeded,
        limits=limits,
    )


vapour_density = _method("1", "rho", "vapour_density", "Surface vapour density")
water_vapour = _method("2", "V", "water_vapour", "Columnar vapour")

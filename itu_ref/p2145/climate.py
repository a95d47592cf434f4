"""ITU-R P.2145-0: pressure, temperature and water vapour at a site.

Each quantity is read at the four nodes of the map around the site. Each of those values is moved to the station's
height, and only then are the four interpolated. Between two levels of probability the result is linear in ln p.
"""

from .. import p1144, p1511
from ..core.runtime.procedure import Method
from ..maps import grids
from ..p1144.interpolation import between_levels, over_corners
from .base import P2145

s = P2145.section("climate", "Pressure, temperature and water vapour at a site", "§2", p1144.interpolation.s)
s.symbol("k_V", "1", "Weibull shape of the columnar vapour", "> 0", (1, 8), name="weibull_shape")
s.symbol("lambda_V", "kg/m^2", "Weibull scale of the columnar vapour", "> 0", (1, 60), name="weibull_scale")
s.symbol("rise", "km", "height of the station above the ground at a node", tex=r"\Delta h")
for file, unit, what in (("Z_ground", "km", "height of the ground"), ("PSCH", "km", "scale height of pressure"),
                         ("VSCH", "km", "scale height of vapour"), ("TSCH", "K/km", "slope of temperature")):
    s.symbol(file, unit, f"{what} at a node")
    s.function(f"{file}(y, x, layer)", grids.own(f"P.2145 {what}", file, kind="node"), output=file)

level = s.equation("level", "Position among the levels",
    "level = rank(p, cases((0.1[percent], month > 0), 0.01[percent]), 99[percent])")
s.equation("rise", "Height above the ground at a node", "rise(y, x) = h_s - Z_ground(y, x, month + 1)")
LEVELS = [
    s.limit("0.01[percent] <= p <= 99[percent]", "beyond, the last map is held"),
    s.limit("month == 0 or p >= 0.1[percent]", "a month's maps start at 0.1 %, which is held"),
]


def _at_station_height(symbol: str, at_node: str) -> str:
    """A node's value, moved from the ground there to the station's height. {y} and {x} stand for the node."""
    rise, node_and_month = "rise({y}, {x})", "({y}, {x}, month + 1)"
    if symbol == "k_V":  # the shape does not depend on height
        return at_node
    if symbol == "T":
        return f"({at_node} + TSCH{node_and_month}*{rise})"
    scale_height = "PSCH" if symbol == "P" else "VSCH"
    return f"{at_node}*exp(-{rise}/{scale_height}{node_and_month})"


def _at_site(symbol: str, key: str, file: str, title: str, layer: str) -> str:
    """Declare the map in `file`, and return the formula that weighs the four nodes around the site."""
    s.function(f"{key}_node(y, x, layer)", grids.own(f"P.2145 {title}", file, kind="node"), output=symbol)
    corner = _at_station_height(symbol, f"{key}_node({{y}}, {{x}}, {layer})")
    return f"{symbol} = {over_corners(corner, '0.25')}"


def _exceeded(symbol: str, name: str, title: str) -> Method:
    """The method for a quantity that has a map for each level of probability."""
    formula = _at_site(symbol, symbol, f"{symbol.upper()}_{{tag}}", title, "layer(k)")
    s.function(f"{symbol}_level(k)", s.equation(f"{symbol}_level", f"The {title} at a level", formula))
    step = s.equation(symbol, f"The {title} exceeded", f"{symbol} = {between_levels(symbol + '_level({})')}")
    return s.method(
        name, f"The {title} exceeded for p % of the time", "phi lon p h_s", p1511.height.from_map, level, step,
        optional="month", limits=LEVELS,
    )


def _single(
    symbol: str, name: str, file: str, title: str, arguments: str = "phi lon h_s", optional: str = "month"
) -> Method:
    """The method for a quantity that has one map for the year, and perhaps one for each month."""
    step = s.equation(name, f"The {title}", _at_site(symbol, name, file, title, "month + 1"))
    return s.method(name, f"The {title}", arguments, p1511.height.from_map, step, optional=optional)


pressure = _exceeded("P", "pressure", "surface pressure")
temperature = _exceeded("T", "temperature", "surface temperature")
vapour_density = _exceeded("rho", "vapour_density", "surface vapour density")
water_vapour = _exceeded("V", "water_vapour", "columnar vapour")
mean_pressure = _single("P", "mean_pressure", "P_mean", "mean surface pressure")
mean_temperature = _single("T", "mean_temperature", "T_mean", "mean surface temperature")
mean_vapour_density = _single("rho", "mean_vapour_density", "RHO_mean", "mean surface vapour density")
mean_water_vapour = _single("V", "mean_water_vapour", "V_mean", "mean columnar vapour")
weibull_shape = _single("k_V", "weibull_shape", "kV", "Weibull shape of the columnar vapour", "phi lon", optional="")
weibull_scale = _single("lambda_V", "weibull_scale", "lambdaV", "Weibull scale of the columnar vapour", optional="")

"""Cases with the values that people use: London at 20 GHz, or a laser at 1.55 µm."""

import numpy as np

from ..audit import links
from ..core.notation.types import Given
from ..core.runtime import sampling
from ..core.runtime.plan import Plan

_LONDON = dict(zip(links.SITE_COLUMNS, links.SITES[0].tolist(), strict=True))
_RADIO = {
    "frequency [GHz]": 20, "elevation [deg]": 30, "p [%]": 0.1, "diameter [m]": 1.2, "from_frequency [GHz]": 20,
    "to_frequency [GHz]": 30, "attenuation [dB]": 6, "separation [km]": 10, "satellite_longitude [deg]": 13,
}  # fmt: skip
_OPTICAL = {"wavelength [um]": 1.55, "elevation [deg]": 60, "diameter [m]": 0.3}


def usual_values(plan: Plan) -> dict[str, Given]:
    usual = _LONDON | (_OPTICAL if links.is_optical(plan.record) else _RADIO)
    return {v.meaning.argument: float(usual[v.meaning.heading]) for v in plan.given if v.meaning.heading in usual}


def usual_case(plan: Plan) -> dict[str, Given]:
    """The usual values, as far as the method's range allows them."""
    case = sampling.example(plan)
    usual = usual_values(plan)
    for change in (usual, *({name: value} for name, value in usual.items())):
        value, inside = sampling.survey(plan, case | change)
        if inside and np.isfinite(value) and value:
            case |= change
    return case

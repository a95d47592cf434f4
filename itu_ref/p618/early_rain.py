"""The rain method that came before that of P.618-8, and that much code still follows.

We have not seen it in an ITU text and cannot say which editions had it. So it is a variant with a name, and not an
edition. It shares the first steps of §2.2.1.1, has another reduction factor, makes no vertical adjustment, and
scales to other percentages by a law that ignores the path and the site.
"""

from .. import p838
from ..core.records import Provenance, older
from . import rain
from .base import FROM_MAPS, P618

s = P618.section("early_rain", "The early rain method", "(a variant from before edition 8)", rain.s, editions=(8,))
NAME = "the early rain method (before P.618-8)"
MANY = Provenance("secondary", "several third-party programs; not seen in an ITU text", in_recommendation=False)
ONE = Provenance("secondary", "one third-party program; not seen in an ITU text", in_recommendation=False)

percentages = s.limit("0.001[percent] <= p <= 1[percent]", "the programs that have this law keep to that range")

reduction = s.equation("early_r", "Reduction factor",
    "r_001 = 1/(1 + L_G/(35[km]*exp(-0.015[h/mm]*R_001)))", source=MANY)
fixed_cell = s.equation("early_r_fixed", "Reduction factor, for a cell of one size",
    "r_001 = 90[km]/(90[km] + 4*L_G)", source=ONE)
effective_path = s.equation("early_L_E", "Effective path length", "L_E = L_s*r_001", source=ONE)
scaling = s.equation("early_law", "Attenuation for p % of the year",
    "A_p = 0.12*A_001*p**-(0.546 + 0.043*log10(p))", fit=True, limits=[percentages], source=MANY)
if_wet = s.equation("early_A_p", "No attenuation above the rain, or without it",
    f"A_p = cases((0, {rain.DRY}), wet)", parts={"wet": scaling}, source=ONE)

older.declare(NAME, rain.eq5.declared, reduction.declared)
older.declare(NAME, rain.eq6.declared, effective_path.declared)
older.declare(NAME, rain.eq8.declared, scaling.declared)
older.declare(NAME, rain.if_wet.declared, if_wet.declared)
older.declare("the early reduction factor 90/(90 + 4 L_G)", rain.eq5.declared, fixed_cell.declared)

early_rain_attenuation = s.method(
    "early_rain_attenuation", "Rain attenuation, by the method before edition 8", "f theta p h_s h_R R_001 tau",
    *FROM_MAPS, rain.slant, rain.eq3, *p838.specific.COEFFICIENTS, rain.eq4, reduction, effective_path, rain.eq7,
    if_wet, optional="phi lon", limits=[rain.band, percentages],
    note="It is superseded: use it to recognise old results. It takes today's k, α and rain height.",
    rises_with="frequency rain_height", falls_with="p station_height",
)

"""Where Rev 8.3.0 keeps the totals: 48 links from row 26, and one link's whole distribution from row 88."""

from .. import p618, p837
from .sheet import Book, Sheet


def from_its_parts(s: Sheet, book: Book) -> None:
    s.expect("S", 24, "AT")
    rows = s.rows(26, "C")
    link = s.read(rows, latitude="C", station_height="E", frequency="G", elevation="H", tilt="K", p="L")
    link["rain_height"] = book["P.618-14 A_Rain"].by_latitude(23, "K", link["latitude"])
    link["rain_rate"] = book["P.618-14 A_Rain"].by_latitude(23, "L", link["latitude"])
    s.check(rows, p618.rain_attenuation, link, steps={"A_p": "Q"}, tolerance=1e-5)
    s.notes.append("Tolerance 1e-5 for A_R alone: the sheet omits its rain rates, which it found to that tolerance.")

    link = s.read(rows, frequency="G", elevation="H", diameter="I", efficiency="J", p="L")
    link["wet_refractivity"] = book["P.618-14 A_Scint"].by_latitude(21, "L", s.column("C", rows))
    link |= s.read(rows, gas_attenuation="O", cloud_attenuation="P", rain_attenuation="Q")
    s.check(rows, p618.total_attenuation, link, "S", {"A_s": "R"})

    s.inputs.add(81)
    rows = s.rows(88, "C")
    # Gas and cloud are given from 5 % up only, so that holding them below that is ours to get right.
    from_5_percent = [row for row in rows if s.number("C", row) >= 5]
    parts = s.read(rows, p="C", scintillation_fade="F", rain_attenuation="G")
    curves = s.read(from_5_percent, curve_p="C", cloud_curve="H", gas_curve="I")
    s.check(rows, p618.total_attenuation, parts | curves, "K", {"A_C": "H", "A_G": "I"})
    s.notes.append("Gas and cloud attenuation are inputs. Rows 112 to 116 only list ranges of validity.")


def from_the_site(s: Sheet, _: Book) -> None:
    s.expect("S", 24, "AT")
    path = {"latitude": "C", "longitude": "D", "station_height": "E", "frequency": "G", "elevation": "H"}
    path |= {"diameter": "I", "efficiency": "J", "tilt": "K"}
    link_rows, curve_rows = s.rows(26, "C"), s.rows(88, "C")
    for rows, link, result, parts in (
        (link_rows, s.read(link_rows, p="L", **path), "S", {"A_G": "O", "A_C": "P"}),
        (curve_rows, s.read([81], **path) | s.read(curve_rows, p="C"), "K", {"A_G": "I", "A_C": "H"}),
    ):
        link["rain_rate"] = p837.rain_rate_exceeded.raw(latitude=link["latitude"], longitude=link["longitude"], p=0.01)
        s.check(rows, p618.total_attenuation, link, result, parts, tolerance=1e-7)
    s.notes.append("From the site alone, with P.837's full method for the rain rate. Tolerance 1e-7.")

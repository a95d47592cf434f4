"""Places of every climate, so that the audit can search the world without ITU's maps.

The values are those of P.1511, P.839, P.837 and P.453 at each place, rounded. The last column is the elevation of a
geostationary satellite due south or north, in whole degrees.
"""

from typing import NamedTuple

import numpy as np

from ..core.notation.types import Array

COLUMNS = (
    "latitude [deg]", "longitude [deg]", "station_height [km]", "rain_height [km]", "rain_rate [mm/h]",
    "rain_probability [%]", "wet_refractivity [N-units]",
)  # fmt: skip

_CITIES = """
    London          51.51    -0.13   0.03  2.45   26.4   5.34   50.4  31
    Madrid          40.42    -3.70   0.65  3.01   25.3   3.73   44.4  43
    Rome            41.90    12.50   0.04  3.05   33.9   5.27   61.2  41
    Stockholm       59.33    18.07   0.03  2.15   23.2   4.96   38.4  22
    Tromso          69.65    18.96   0.17  1.80   20.1   9.82   31.0  11
    Moscow          55.76    37.62   0.15  2.74   27.0   4.88   34.9  26
    Cairo           30.04    31.24   0.04  3.39    5.6   0.11   62.5  55
    Lagos            6.52     3.38   0.01  4.87   83.3   3.22  130.1  82
    Nairobi         -1.29    36.82   1.69  4.94   46.0   3.08   69.0  88
    Johannesburg   -26.20    28.05   1.72  4.53   42.1   2.50   52.6  59
    Delhi           28.61    77.21   0.23  5.28   61.8   0.98   75.4  56
    Singapore        1.35   103.82   0.03  4.97  100.0   4.31  132.0  88
    Beijing         39.90   116.41   0.05  4.11   46.2   1.82   32.6  43
    Tokyo           35.68   139.69   0.04  4.22   55.9   7.26   58.3  48
    Sydney         -33.87   151.21   0.03  3.42   46.9   4.71   67.2  50
    Darwin         -12.46   130.84   0.01  5.07   93.9   2.69  115.8  75
    Anchorage       61.22  -149.90   0.02  2.60   17.4   3.92   29.5  20
    Denver          39.74  -104.99   1.61  4.33   21.6   2.38   26.0  44
    Washington      38.91   -77.04   0.04  3.96   44.7   6.82   51.7  44
    Miami           25.76   -80.19   0.01  4.57   78.2   2.88  113.5  59
    Mexico          19.43   -99.13   2.23  4.84   37.7   3.29   51.3  67
    Bogota           4.71   -74.07   2.62  4.79   47.0   4.06   81.6  84
    Rio            -22.91   -43.17   0.02  4.62   66.7   2.87  103.6  63
    Santiago       -33.45   -70.67   0.54  3.87   12.7   3.42   30.1  51
"""
# These add the extremes: deserts, the wettest coasts and hills, high plateaus and the Arctic.
_OTHERS = """
    Longyearbyen    78.22    15.65   0.19  1.93    9.2   2.95   19.3   3
    Reykjavik       64.15   -21.94   0.00  1.23   21.4  12.56   36.3  17
    Bergen          60.39     5.32   0.15  1.81   33.4  23.68   40.4  21
    Athens          37.98    23.73   0.13  2.45   25.5   2.61   64.6  46
    Lisbon          38.72    -9.14   0.04  2.60   32.8   3.74   68.0  45
    Warsaw          52.23    21.01   0.09  2.80   26.3   4.18   43.3  30
    Ankara          39.93    32.86   0.92  3.17   21.2   3.66   40.0  43
    Yakutsk         62.03   129.73   0.10  3.33   17.1   1.30   15.4  19
    Novosibirsk     55.03    82.92   0.14  2.99   22.3   2.63   27.3  27
    Ulaanbaatar     47.92   106.92   1.43  3.77   19.4   1.44   18.8  34
    Tashkent        41.30    69.24   0.44  3.48   20.8   3.76   40.0  42
    Tehran          35.69    51.39   1.18  3.97   17.2   2.44   37.2  48
    Riyadh          24.71    46.68   0.62  4.27   18.5   0.39   31.5  61
    Dubai           25.20    55.27   0.00  4.54   19.8   0.32   91.6  60
    Karachi         24.86    67.01   0.01  4.75   33.0   0.34  112.9  60
    Mumbai          19.08    72.88   0.02  5.23  102.7   4.39  121.8  67
    Cherrapunji     25.28    91.72   1.20  5.08  153.0  15.65  112.9  60
    Lhasa           29.65    91.12   3.77  6.27   19.4   3.65   19.9  55
    Colombo          6.93    79.86   0.01  5.03   97.8   4.05  128.6  81
    Bangkok         13.76   100.50   0.01  5.10   89.1   2.22  131.3  73
    Hong_Kong       22.32   114.17   0.12  5.22   91.1   3.58  108.4  63
    Manila          14.60   120.98   0.01  5.13   94.2   3.32  131.9  72
    Kuching          1.55   110.35   0.01  4.96  121.3   8.47  130.1  88
    Jakarta         -6.21   106.85   0.01  4.88   97.0   4.67  124.5  82
    Seoul           37.57   126.98   0.08  3.93   60.5   6.02   47.3  46
    Casablanca      33.57    -7.59   0.07  2.69   27.8   1.93   76.9  50
    Tamanrasset     22.79     5.53   1.39  4.46   15.9   0.15   22.6  63
    Timbuktu        16.77    -3.01   0.27  4.69   36.6   0.20   36.4  70
    Dakar           14.69   -17.45   0.01  4.73   50.4   0.80  106.5  72
    Khartoum        15.50    32.56   0.38  4.77   30.5   0.18   47.2  71
    Addis_Ababa      9.03    38.74   2.47  4.78   42.8   4.65   61.8  79
    Douala           4.05     9.70   0.01  4.92  100.4   7.50  127.1  85
    Kinshasa        -4.32    15.31   0.29  4.84   71.0   3.23  116.3  84
    Antananarivo   -18.88    47.51   1.26  4.79   57.9   4.50   74.9  67
    Windhoek       -22.56    17.08   1.69  4.75   35.7   1.00   32.0  63
    Cape_Town      -33.92    18.42   0.11  3.29   35.8   4.29   68.0  50
    Nuuk            64.18   -51.72   0.01  1.60   15.7   7.30   24.0  17
    Yellowknife     62.45  -114.37   0.21  2.98   14.8   1.83   20.8  19
    Vancouver       49.28  -123.12   0.00  2.71   31.2  20.49   43.8  33
    Winnipeg        49.90   -97.14   0.23  3.54   26.8   3.17   30.3  32
    Halifax         44.65   -63.57   0.04  3.42   32.1  15.01   41.2  38
    Los_Angeles     34.05  -118.24   0.10  2.87   23.9   2.80   50.0  50
    Phoenix         33.45  -112.07   0.34  3.50   26.6   0.87   34.2  51
    Houston         29.76   -95.37   0.02  4.44   61.8   4.24   93.2  55
    Honolulu        21.31  -157.86   0.07  4.78   57.8   2.05  105.2  65
    Panama           8.98   -79.52   0.02  4.88   93.0   4.00  129.5  79
    Quibdo           5.69   -76.66   0.05  5.13  125.0  18.80  117.0  83
    Kourou           5.16   -52.65   0.01  4.89  102.3   5.36  126.3  83
    Manaus          -3.12   -60.02   0.03  4.83   98.3   4.43  130.0  86
    Lima           -12.05   -77.04   0.14  5.32    7.0   0.12   74.8  75
    La_Paz         -16.50   -68.15   3.85  5.18   24.7   4.47   50.6  70
    Brasilia       -15.79   -47.88   1.06  4.83   67.1   3.81   84.6  71
    Buenos_Aires   -34.60   -58.38   0.01  4.18   47.6   4.66   67.4  49
    Punta_Arenas   -53.16   -70.91   0.05  1.52   16.6   4.54   37.7  29
    Port_Moresby    -9.44   147.18   0.05  5.36   70.8   3.33  115.8  78
    Suva           -18.14   178.44   0.02  4.85  101.0   6.40  117.8  68
    Alice_Springs  -23.70   133.88   0.60  4.36   35.4   0.72   36.3  62
    Perth          -31.95   115.86   0.02  2.93   35.9   4.07   63.0  52
    Wellington     -41.29   174.78   0.08  2.58   36.3   7.89   57.1  42
    Hobart         -42.88   147.33   0.07  2.29   26.2   4.65   47.5  40
"""


class Places(NamedTuple):
    names: list[str]
    values: Array  # a row for each place, in the order of COLUMNS
    highest_elevation: Array


def _read(table: str) -> Places:
    rows = [line.split() for line in table.splitlines() if line]
    numbers = np.array([cells for _, *cells in rows], dtype=float)
    return Places([name.replace("_", " ") for name, *_ in rows], numbers[:, :-1], numbers[:, -1])


CITIES = _read(_CITIES)  # where the realistic links stand
WORLD = _read(_CITIES + _OTHERS)  # where relations between methods are searched

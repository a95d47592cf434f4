"""The words by which code and its comments name our arguments and their units."""

import re
import unicodedata
from collections.abc import Collection, Iterable

# Beyond the headings that tables use. English comes first, and then other languages, without accents.
WORDS = {
    "frequency": "f fc fq freq carrier ghz mhz hz  frec frek частот 频率 周波数",
    "wavelength": "wl lam lambda lamda lmbda lmbd lamb wave wvl λ  onda onde wellen волн 波长 波長",
    "elevation": "e el ele elv elev theta th eps angle θ  angulo angolo winkel teta sudut угол 仰角",
    "p": "p pct perc prob outage exceed unavail time  porc pourc prozent indisp процент 百分比 概率",
    "latitude": "lat lati phi φ  breite lintang широт 纬度",
    "longitude": "lon long lng  долгот 经度",
    "station_height": "alt altitude hs hgs hes hasl stat sta stn station site ground gs es amsl asl sea  "
    "altitud estac staz cota quota станци 海拔 地球站",
    "antenna_height": "h0 hgs hogs hg hst hmin mast antenna ogs gs ground station agl alt altitud site telescope rx "
    "receiver observer min  antena estac staz 地面站",
    "rain_height": "hr rain hrain  lluvia pluie regen pioggia chuva hujan дожд 雨顶 雨高",
    "rain_rate": "r rr ro r100 r0 rp r001 r01 rate rainrate rainfall rain intensi precip 001 mmh mmhr  "
    "lluvia pluie pluvio regen pioggia chuva hujan tasa taux taxa tasso дожд 降雨率 雨强 降雨强度",
    "tilt": "tau pol polar polz skew cant horizontal vertical τ  inclina поляриз 极化 偏波",
    "diameter": "d dr drx dtx dia diam dish aperture ant antenna  "
    "antena antenne apertura durchmesser диаметр 直径 口径",
    "efficiency": "eta eff effi η  efic rendim rendem wirkung 效率",
    "wet_refractivity": "nwet wet refract  humed humide",
    "attenuation": "a ap att atten fade rain loss cpa  aten affaib dampf daempf redaman ослаблен 衰减",
    "temperature": "t temp tk  suhu температур 温度",
    "pressure": "p pres  druck давлен 气压",
    "humidity": "h rh hum humid  humed umid feucht влажн 湿度",
    "rms_wind": "v w vrms rms wind speed  viento vent vento veloc ветр 风速",
    "ground_wind": "v vg wg ws wind ground surface  viento vent vento suelo ветр 风速",
    "ground_cn2": "a a0 c0 cn cn2 c2n cn0 cn20 ground turb struct  suelo 结构常数",
    "turbulence_height": "z top max sat hsat hmax zmax htop hturb hatm satellite orbit upper atmosphere alt  "
    "altitud satel 卫星",
    "height": "h z alt altitud  altura altezza hauteur hohe hoehe 高度",
    "separation": "d dist sep",
    "liquid_water": "l lw lwc lwp tclw ilw clw liquid water column  liqu eau agua acqua wasser 液态水",
    "water_density": "m w lwc rho liquid water dens  liqu eau agua acqua wasser dichte 液态水",
    "vapour_density": "rho ro vapo water dens wv humid  agua dampf 水汽",
    "distance": "dist range length path slant  longueur entfern 距离",
}
STEP_WORDS = {"k": "k a kk kappa", "alpha": "alpha alfa b expo", "gamma_R": "gamma specific", "integral_1": "integ"}
# Words that only say what kind of thing it is. They count for little, and for every argument in that unit.
_HEIGHT = "h height  altura altezza hauteur hohe hoehe tinggi высот 高度"
GENERAL = {"km": _HEIGHT, "m": _HEIGHT, "deg": "angle ang  angulo angolo winkel sudut угол"}

_UNITS = {
    "deg": "deg degs degree degrees ° degre degres grados gradi graus grad graden derajat град градусы градусах 度",
    "mrad": "mrad", "urad": "urad μrad", "arcsec": "arcsec arcseconds", "1": "fraction frac 0..1",
    "rad": "rad rads radian radians radianes radianti radianos рад радианы радианах 弧度",
    "km": "km kilometres kilometers км", "m": "m м metres meters metre meter metros metri",
    "cm": "cm", "mm": "mm", "um": "um μm micron microns micrometres micrometers", "nm": "nm nanometres nanometers",
    "GHz": "ghz ггц", "MHz": "mhz мгц", "kHz": "khz", "Hz": "hz hertz гц",
    "hPa": "hpa mbar mb", "Pa": "pa pascal pascals",
    "kPa": "kpa", "K": "k kelvin", "degC": "c degc celsius centigrade", "ms": "ms", "dB": "db", "dB^2": "db2",
    "mm/h": "mm/h mmh mmhr mmph", "m/s": "m/s mps", "km/h": "km/h kmh", "%": "% pct percent percentage",
    "kg/m^2": "kg/m2", "g/m^3": "g/m3", "m^(-2/3)": "m-2/3",
}  # fmt: skip
# Units of several parts, however a name or a comment joins them.
_PER = r"(?: ?/ ?|[_ ]per[_ ]|[_ .*])"
_COMPOUNDS = {
    "mm/h": rf"mm{_PER}h(?:ou)?r?", "km/h": rf"km{_PER}h", "m/s": rf"m{_PER}s(?:ec)?",
    "kg/m2": rf"kg{_PER}?m\W{{0,3}}2", "g/m3": rf"g{_PER}?m\W{{0,3}}3", "m-2/3": r"m[\W_]{1,4}2[/_]3",
    "0..1": r"(?<![\d.])0(?:\.0)? ?(?:\.{2,3}|[-–,]|to|and) ?1(?:\.0)?(?!\.\d| ?%)",
}  # fmt: skip
_WORD = re.compile("|".join(rf"(?<![^\W_])({pattern})(?![^\W_])" for pattern in _COMPOUNDS.values()) + r"|[^\W_]+|[%°]")


def words_of(text: str) -> list[str]:
    """`siteAlt_km` gives site, alt and km."""
    text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    text = re.sub(r"(?i)([gmk]hz|db|hpa)(?![a-z])", lambda unit: unit[0].capitalize(), text)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z0-9])(?=[A-Z][a-z]{2})", " ", text)
    compounds = list(_COMPOUNDS)
    return [compounds[word.lastindex - 1] if word.lastindex else word[0] for word in _WORD.finditer(spaced.lower())]


def _is_form_of(word: str, stem: str) -> bool:
    """A longer stem may start a word, or stand inside a compound one. Chinese has no spaces, so all of it is one."""
    if len(stem) > 5 or stem > "\u3000":
        return stem in word
    if len(stem) > 3:
        return word.startswith(stem)
    return word == stem or (len(stem) > 1 and word.rstrip("0123456789") == stem)


def mentions(words: Iterable[str], wanted: str) -> int:
    """How many of the words are among those wanted."""
    stems = wanted.split()
    return sum(any(_is_form_of(word, stem) for stem in stems) for word in set(words))


def long_ones(words: str) -> str:
    """In a comment, a short word is too often something else."""
    return " ".join(word for word in words.split() if len(word) > 3 or word > "\u3000")


def units_in(words: Collection[str]) -> set[str]:
    return {unit for unit, spellings in _UNITS.items() if not set(spellings.split()).isdisjoint(words)}


def words_for(name: str) -> str:
    """An argument such as apparent_elevation goes by the words of its last part too."""
    return WORDS.get(name) or WORDS.get(name.rpartition("_")[2], "")

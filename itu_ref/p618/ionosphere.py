"""P.618 §1: the tables of ionospheric effects."""

from .base import P618

s = P618.section("ionosphere", "Ionospheric effects", "§1")
table1 = s.table(
    "table1", "One-way effects at about 30°, for 1e18 electrons/m²",
    "frequency [GHz], faraday_rotation [deg], delay [us], refraction [arcsec], arrival_rms [arcsec], "
    "polar_absorption [dB], absorption [dB], dispersion [ps/Hz], scintillation_peak_to_peak [dB]",
    # Angles that the text gives in turns, degrees or minutes are converted to one unit for each column.
    """
    0.1   10800  25      <3600  1200  5     <1      0.4     -
    0.25  1728   4       <576   192   0.8   <0.16   0.026   -
    0.5   432    1       <144   48    0.2   <0.04   0.0032  -
    1     108    0.25    <36    12    0.05  <0.01   0.0004  20
    3     12     0.028   <4.2   1.32  6e-3  <0.001  1.5e-5  10
    10    1.1    0.0025  <0.36  0.12  5e-4  <1e-4   4e-7    4
    """,
)
table2 = s.table(
    "table2", "Fade depth by ionospheric scintillation at middle latitudes, at 0.1, 0.2, 0.5 and 1 GHz",
    "p [%], fade_100MHz [dB], fade_200MHz [dB], fade_500MHz [dB], fade_1GHz [dB]",
    """
    1    5.9   1.5  0.2  0.1
    0.5  9.3   2.3  0.4  0.1
    0.2  16.6  4.2  0.7  0.2
    0.1  25    6.2  1    0.3
    """,
)

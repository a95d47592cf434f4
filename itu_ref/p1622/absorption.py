"""P.1622 §2: the windows of low absorption."""

from .base import P1622

s = P1622.section("absorption", "Absorption windows", "Annex 1 §2")
table1 = s.table(
    "table1", "Standard astronomical filters",
    "filter, frequency [THz], wavelength [um], frequency_width [THz], wavelength_width [um]",
    """
    Q    15   20.25  15.2   6.50
    N    30   10.1   18.2   5.70
    M    63   4.80   15.9   1.20
    L'   79   3.80   14.7   0.70
    L    86   3.50   17.3   0.70
    K    136  2.20   30.1   0.48
    H    180  1.65   33.3   0.30
    J    240  1.25   74.7   0.38
    I_J  330  0.90   90.5   0.24
    I_S  370  0.80   115.1  0.24
    R    430  0.70   138.1  0.22
    V    560  0.54   93.2   0.09
    B    700  0.43   164.5  0.10
    U    830  0.36   163.6  0.07
    """,
)

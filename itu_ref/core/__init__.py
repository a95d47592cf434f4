"""The engine: records, units, the dimension check and the compilers. It knows no Recommendation."""

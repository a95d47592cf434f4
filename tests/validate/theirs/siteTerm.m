function apart = siteTerm(distKm, fadeDb)
most = 0.78 * fadeDb - 1.94 * (1 - exp(-0.11 * fadeDb));
rate = 0.59 * (1 - exp(-0.1 * fadeDb));
apart = most * (1 - exp(-rate * distKm));
end

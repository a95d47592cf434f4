function [gain, apart] = secondSite(distKm, fadeDb, fHz, elRad, baselineDeg)
% P.618's diversity gain in an engineer's own names. It is correct.
apart = siteTerm(distKm, fadeDb);
band = exp(-0.025 * fHz / 1e9);
slope = 1 + 0.006 * elRad * 180 / pi;
across = 1 + 0.002 * baselineDeg;
gain = apart * band * slope * across;
end

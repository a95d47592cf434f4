/* P.618's diversity gain, for `itu-ref validate p618.diversity_gain --command ./gain`.
   It reads the cases from standard input, and prints one result a line, in dB. */
#include <math.h>
#include <stdio.h>

int main(void) {
    double d, fade, f, elevation, baseline;
    if (scanf("%*[^\n]") == EOF) return 1; /* the header */
    while (scanf("%lf,%lf,%lf,%lf,%lf", &d, &fade, &f, &elevation, &baseline) == 5) {
        double a = 0.78 * fade - 1.94 * (1 - exp(-0.11 * fade));
        double b = 0.59 * (1 - exp(-0.1 * fade));
        printf("%.17g\n", a * (1 - exp(-b * d)) * exp(-0.025 * f) * (1 + 0.006 * elevation) * (1 + 0.002 * baseline));
    }
    return 0;
}

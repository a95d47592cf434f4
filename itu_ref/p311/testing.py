"""P.311 §4.2: the variable by which predictions of attenuation are compared with measurements."""

from ..core.notation.naming import Naming
from .base import P311

s = P311.section("testing", "Testing variable for attenuation", "§4.2")
s.symbol("A_p", "dB", "predicted attenuation", "> 0", (0.5, 40), name=Naming("predicted", "predicted attenuation"))
s.symbol("A_m", "dB", "measured attenuation, at the same percentage of time", "> 0", (0.5, 40),
         name=Naming("measured", "measured attenuation"))
s.symbol("S", "1", "ratio of the prediction to the measurement", "> 0", (0.5, 2))
s.symbol("V", "1", "testing variable")
s.symbol("mu_V", "1", "mean of the testing variable over the links", "", (-0.5, 0.5), name="mean")
s.symbol("sigma_V", "1", "standard deviation of the testing variable over the links", ">= 0", (0.05, 0.5),
         name="deviation")
s.symbol("rho_V", "1", "r.m.s. of the testing variable", ">= 0")

eq1 = s.equation("1", "Ratio of prediction to measurement", "S = A_p/A_m")
eq2 = s.equation("2", "Testing variable", "V = cases((ln(S)*(A_m/10[dB])**0.2, A_m < 10[dB]), ln(S))")
eq3 = s.equation("3", "R.m.s. of the testing variable", "rho_V = sqrt(mu_V**2 + sigma_V**2)")

testing_variable = s.method("testing_variable", "Testing variable of one link at one percentage", "A_p A_m", eq1, eq2,
    rises_with="predicted")
rms_error = s.method("rms_error", "R.m.s. of the testing variable", "mu_V sigma_V", eq3, rises_with="deviation",
    note="A curve of n years counts n times in the mean and the deviation. `itu-ref score` works them out from a file.")

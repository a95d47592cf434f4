"""A method whose older edition has other formulas gives vectors, exports and trends in that edition too.

The tests of those features take each method in its default edition only.
"""

import os
import shutil
import subprocess

import numpy as np
import pytest

from itu_ref import catalog
from itu_ref.core.runtime import sampling
from itu_ref.export import export
from itu_ref.validate.api import validate_command

REVISED = [
    ("p618.shallow_fade", 8),
    ("p618.cross_polarization_discrimination", 8),
    ("p618.low_angle_exceedance_probability", 8),
    ("p618.diversity_improvement", 8),
    ("p618.deep_fade", 8),
    ("p618.low_angle_fade", 8),
    ("p618.beam_spreading_loss", 8),
    ("p618.cross_polarization_probability", 8),
    ("p618.sky_noise_temperature", 8),
    ("p618.total_attenuation", 13),
    ("p838.specific_attenuation", 1),
    ("p838.specific_attenuation", 2),
    ("p453.wet_refractivity", 7),
    ("p840.specific_attenuation", 5),
    ("p840.measured_cloud_attenuation", 8),
]
sweep = pytest.mark.skipif(not os.environ.get("ITU_REF_EXHAUSTIVE"), reason="set ITU_REF_EXHAUSTIVE=1 for the sweep")
revised = pytest.mark.parametrize(
    ("name", "edition"), [*REVISED[:2], *(pytest.param(*case, marks=sweep) for case in REVISED[2:])]
)


@revised
def test_exported_code_reproduces_the_vectors(tmp_path, name, edition):
    """This checks the exporter and the rounding. The witnesses to the formulas are in the files beside this one."""
    if not shutil.which("gcc"):
        pytest.skip("gcc is not installed")
    source, program = tmp_path / "method.c", tmp_path / "method"
    source.write_text(export(name, "c", main=True, edition=edition))
    subprocess.run(["gcc", "-std=c99", "-Wall", "-Werror", source, "-lm", "-o", program], check=True)

    report = validate_command(name, [str(program)], edition=edition, count=6, diagnose=False)
    assert report.passed


@revised
def test_the_result_moves_as_physics_says(name, edition):
    method = catalog.lookup(name)
    plan = method.plan(method.main_arguments(edition), edition)
    cases = sampling.spread(plan, 100)
    before, _ = sampling.survey(plan, cases)

    trends = {argument: sign for argument, sign in method.record.trends.items() if argument in cases}
    assert trends
    for argument, sign in trends.items():
        after, inside = sampling.survey(plan, cases | {argument: cases[argument] + 1e-4 * abs(cases[argument])})
        assert inside.any()
        assert np.all(sign * (after - before)[inside] >= -1e-12), argument

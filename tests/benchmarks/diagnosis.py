"""What a diagnosis costs, as a whole command, against --no-diagnose: python tests/benchmarks/diagnosis.py [FOLDER]

FOLDER holds implementations and their truth.toml; by default it is implementations/ in ITU_REF_SHARED. Those that
conform are left out, as they are not diagnosed. The example of the manual is always run. A time is the processor time
of the command and all that it starts, and the lesser of two runs.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

EXAMPLE = Path(__file__).parents[2] / "examples" / "their_scintillation.py"
RUNS = 2


def commands(samples, scratch):
    """The name of each implementation that departs, and the words after `validate` for it."""
    yield EXAMPLE.name, ["p618.scintillation_fade", "--python", f"{EXAMPLE}:fade_db"]
    if not (samples / "truth.toml").is_file():
        print(f"There is no {samples / 'truth.toml'}, so only the example is run.", file=sys.stderr)
        return
    for case in tomllib.loads((samples / "truth.toml").read_text("utf-8")).values():
        if not case["departures"]:
            continue
        file = samples / case["file"]
        if file.suffix == ".c":
            subprocess.run(["cc", file, "-o", scratch / file.stem, "-lm"], check=True)
        ways = {
            ".py": ["--python", f"{file}:{case.get('function')}"],
            ".m": ["--octave", file],
            ".c": ["--command", scratch / file.stem],
        }
        yield file.name, [case["method"], *ways.get(file.suffix, [file])]


def spent():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(words):
    before = spent()
    done = subprocess.run([sys.executable, "-m", "itu_ref", "validate", *words], capture_output=True, text=True)
    if "does not conform" not in done.stdout:
        raise SystemExit(f"{words} was not judged: {done.stdout}{done.stderr}")
    return spent() - before


if __name__ == "__main__":
    samples = Path(sys.argv[1]) if sys.argv[1:] else Path(os.environ.get("ITU_REF_SHARED", ""), "implementations")
    ratios = []
    print("| Implementation | --no-diagnose, s | Diagnosed, s | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name, words in commands(samples, Path(scratch)):
            runs = [(seconds([*words, "--no-diagnose"]), seconds(words)) for _ in range(RUNS)]
            plain, diagnosed = map(min, zip(*runs, strict=True))
            ratios.append(diagnosed / plain)
            print(f"| {name} | {plain:.1f} | {diagnosed:.1f} | {ratios[-1]:.1f} |", flush=True)
    print(f"\nThe ratio is {statistics.median(ratios):.1f} in the median, and {max(ratios):.1f} at most.")

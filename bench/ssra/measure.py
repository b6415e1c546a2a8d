"""The particle filter on sedar17, against a plain scalar version of the same algorithm."""
from pathlib import Path

from harness import ROOT, alternate, goal, median, note, pipeline, timed

PARTICLES = 500_000
YEARS = 107


def measure(folder):
    baseline = folder / "scalar_filter"
    timed("cc", "-O2", "-o", baseline, Path(__file__).with_name("scalar_filter.c"), "-lm")

    def ours(particles):
        return lambda: pipeline(
            "run", "sedar17.yaml", "--until", "filter", "--set", f"filter.particles={particles}",
            "--threads", 2, "--no-cache", "--json", "--store", folder / "store")

    scalar, small, large = alternate(
        3, lambda: timed(baseline, PARTICLES, cwd=ROOT / "pipelines/data/sedar17"), ours(PARTICLES // 10), ours(PARTICLES))

    def seconds(runs):
        return median(runs, lambda run: run.stage_seconds("filter"))

    note("scalar C, 500,000 particles", f"{median(scalar):.2f} s, {median(scalar) / PARTICLES / YEARS * 1e6:.2f} us a particle-year")
    note("  its answer", scalar[0].output.strip())
    note("filter stage, 500,000 particles", f"{seconds(large):.2f} s ({median(large):.2f} s for the whole command)")
    note("filter stage, 50,000 particles", f"{seconds(small):.2f} s")
    note("times as fast as scalar, whole command", f"{median(scalar) / median(large):.3g}")
    goal("times as fast as scalar, filter stage", median(scalar) / seconds(large), at_least=10)
    goal("peak memory, MB", max(run.megabytes for run in large), at_most=1000)
    goal("time for ten times the particles", seconds(large) / seconds(small), at_most=12)

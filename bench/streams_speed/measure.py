"""Lower Cook Inlet by streams.yaml against release 1's region.yaml, and the cost of ten times the streams."""
import json

import releases
from harness import SHARED_DATA, alternate, goal, median, note, pipeline, timed

COUNTS = SHARED_DATA / "escapement" / "cook_inlet_counts.csv"
COPIES = 10
DRAWS = 20
THIN = 100
REPEATS = 3


def against_release_1(folder):
    flags = ["--set", f"counts.file={COUNTS}"]
    ours = pipeline("run", "streams.yaml", *flags, "--store", folder / "ours")

    # Release 1 refuses one series and fails the gates of others, so its exit code does not show that it ran.
    launcher = releases.launcher()
    region = releases.FOLDER / "pipelines" / "region.yaml"
    theirs = timed(launcher, "run", region, *flags, "--json", "--store", folder / "theirs", allow=(0, 2, 3))
    stages = json.loads(theirs.output)["stages"]
    fits = sum(stage["uses"] == "mcmc" and stage["status"] == "ran" for stage in stages)

    note("streams.yaml", f"{ours.wall:.0f} s, and {ours.cpu:.0f} s of CPU")
    note("release 1's region.yaml", f"{theirs.wall:.0f} s, and {theirs.cpu:.0f} s of CPU, for {fits} fits")
    goal("time over release 1's", ours.wall / theirs.wall, at_most=0.25)
    goal("peak memory in MB", ours.megabytes, at_most=2000)


def copies_of_chum(folder, copies):
    header, *rows = COUNTS.read_text().splitlines()
    chum = [row for row in rows if ",chum," in row]
    path = folder / f"chum{copies}.csv"
    path.write_text("\n".join([header, *(f"Copy {copy} of {row}" for copy in range(copies) for row in chum)]))
    return path


def seconds_per_sweep(folder, counts):
    """The difference between a long chain and a short one leaves out the reading, the warm-up and the tables."""

    def cpu(thin):
        sampler = ["chains=1", "warmup=100", f"draws={DRAWS}", f"max_draws={DRAWS}", f"thin={thin}", "max_thin=null"]
        flags = releases.flags(f"counts.file={counts}", *(f"posterior.{setting}" for setting in sampler))
        flags += ["--until", "posterior", "--no-cache", "--store", folder / "store"]
        return pipeline("run", "streams.yaml", *flags).cpu

    return (cpu(2 * THIN) - cpu(THIN // 2)) / (DRAWS * (2 * THIN - THIN // 2))


def with_more_streams(folder):
    few = copies_of_chum(folder, 1)
    many = copies_of_chum(folder, COPIES)
    sides = alternate(REPEATS, lambda: seconds_per_sweep(folder, few), lambda: seconds_per_sweep(folder, many))
    of_few, of_many = (median(side, float) for side in sides)
    note("a sweep of 43 chum streams, and of 430", f"{1000 * of_few:.2f} ms and {1000 * of_many:.2f} ms")
    goal("ten times the streams", of_many / of_few, at_most=12)


def measure(folder):
    with_more_streams(folder)
    against_release_1(folder)

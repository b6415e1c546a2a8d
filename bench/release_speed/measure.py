"""Our side of the other benchmarks, timed in turn under release 1 and under today's program."""
import datetime

import releases
from harness import ROOT, SHARED_DATA, alternate, goal, median, note, timed

SLOWEST_RATIO = 1.05
INSTANCES = """stages:
  rows: { uses: ingest, with: { file: groups.csv } }
  add: { uses: test.add, needs: { values: rows }, for_each: group }
"""


def write_instances(folder):
    (folder / "instances.yaml").write_text(INSTANCES)
    (folder / "groups.csv").write_text("group,value\n" + "".join(f"g{i},{i + 0.5}\n" for i in range(1000)))
    return folder / "instances.yaml"


def write_rows(folder):
    days = [datetime.date(1990, 1, 1) + datetime.timedelta(day) for day in range(10_000)]
    with (folder / "rows.csv").open("w") as file:
        file.write("stream;date;count;weight\n")
        for i in range(1_000_000):
            file.write(f"Creek {i % 97};{days[i % 10_000]:%d.%m.%Y};{i * 7 % 90_000};{i % 1000},25\n")
    (folder / "rows.yaml").write_text("stages: { rows: { uses: ingest, with: { file: rows.csv } } }")
    return folder / "rows.yaml"


def workloads(folder):
    """Each one's name, the times to repeat it, and the arguments of 'run'. Short ones are repeated most."""
    starters = releases.FOLDER / "pipelines"
    timed("dotnet", "build", releases.FOLDER / "tests/FixturePlugin", "--output", folder / "plugin")
    instances = [write_instances(folder), "--plugins", folder / "plugin"]

    def fresh(starter, stage, *overrides):
        return [starters / starter, "--until", stage, *releases.flags(*overrides), "--no-cache"]

    humpy_creek = SHARED_DATA / "escapement/humpy_creek_pink.csv"
    myers = SHARED_DATA / "depensation/myers.csv"
    return [
        # A bare name gives each side its own version of the starter.
        ("a cached run", 31, ["sedar17.yaml"]),
        ("1,000 instances, cached", 15, instances),
        ("1,000 instances, computed", 9, [*instances, "--no-cache"]),
        ("the particle filter", 5, fresh("sedar17.yaml", "filter", "filter.particles=500000")),
        ("the particle posterior", 3, fresh("sedar17.yaml", "posterior")),
        ("the escapement sampler", 5, fresh("escapement.yaml", "posterior", f"counts.file={humpy_creek}")),
        ("the coho pipeline", 3, [starters / "coho.yaml", "--no-cache"]),
        ("depensation profiles and taxa", 15, fresh("depensation.yaml", "taxa", f"stocks.file={myers}")),
        ("reading a million rows", 5, [write_rows(folder), "--no-cache"]),
    ]


def measure(folder):
    released = releases.launcher()
    for index, (name, repeats, arguments) in enumerate(workloads(folder)):
        def release_side():
            return timed(released, "run", *arguments, "--store", folder / f"before-{index}", cwd=folder)

        def current_side():
            return timed(ROOT / "pipeline", "run", *arguments, "--store", folder / f"after-{index}", cwd=folder)

        if "--no-cache" not in arguments:
            release_side()
            current_side()
        before, after = alternate(repeats, release_side, current_side)
        note(f"{name}: release 1, and today", f"{median(before):.2f} s and {median(after):.2f} s")
        goal(f"{name}: ratio", median(after) / median(before), at_most=SLOWEST_RATIO)

"""Whether the state-space form removes the bias that spawner error and feedback give a taxon's mean q."""
import csv
import math
import shutil
import statistics
from pathlib import Path

from harness import SHARED_DATA, note, pipeline, table

REPLICATES = 40

# The gadiforms with the widest range of spawners, which say the most of q for the time that they take.
TAXON = "gadiforms"
STOCKS = 20

# Each case's spawner_cv and feedback. One seed gives all of them the same errors in recruits.
CASES = {
    "neither": (0, "none"),
    "spawner error": (0.3, "none"),
    "feedback": (0, "estimated"),
    "both": (0.3, "estimated"),
}
METHODS = {"taxa_marginal": "marginal", "mcmc": "state-space"}


def write_design(path):
    series = {}
    with open(SHARED_DATA / "depensation/myers.csv") as file:
        for row in csv.DictReader(file):
            if row["taxon"] == TAXON:
                series.setdefault(row["stock"], []).append(row)

    def spawner_range(rows):
        spawners = [float(row["spawners"]) for row in rows]
        return max(spawners) / min(spawners)

    rows = [row for stock in sorted(series.values(), key=spawner_range)[-STOCKS:] for row in stock]
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, rows[0].keys())
        writer.writeheader()
        writer.writerows(rows)


def trials_of(folder, spawner_cv, feedback):
    """Each method's trials of the mean q, in order of replicate."""
    settings = [f"taxon.spawner_cv={spawner_cv}", f"taxon.feedback={feedback}", f"study.replicates={REPLICATES}"]
    overrides = [part for setting in settings for part in ("--set", setting)]
    pipeline("run", folder / "study.yaml", *overrides, "--store", folder / "store")
    trials = [row for row in table(folder / "store", "study.replicates") if row.get("parameter") == "mean_q"]
    return {method: [row for row in trials if row["method"] == method] for method in METHODS}


def errors(trials):
    return [float(row["estimate"]) - float(row["truth"]) for row in trials]


def mean_with_error(values):
    return f"{statistics.mean(values):+.3f} ({statistics.stdev(values) / math.sqrt(len(values)):.3f})"


def measure(folder):
    write_design(folder / "stocks.csv")
    shutil.copy(Path(__file__).with_name("study.yaml"), folder)
    results = {}
    for case, settings in CASES.items():
        results[case] = trials_of(folder, *settings)
        for method, name in METHODS.items():
            trials = results[case][method]
            added = [error - plain for error, plain in zip(errors(trials), errors(results["neither"][method]))]
            covered = sum(row["covers"] == "true" for row in trials)
            bias = f"bias {mean_with_error(errors(trials))}, of which added {mean_with_error(added)}"
            note(f"{case}: {name}", f"{bias}; covered in {covered} of {len(trials)}")

"""The bias and coverage of survival under 'likelihood: sampled', on simulated cohorts sampled at 20 to 25%."""
import csv
import itertools
import statistics
from pathlib import Path
from typing import NamedTuple

from harness import ROOT, goal, note, pipeline, table

# Table 1 of Newman (2000).
OMEGAS = {
    "survival": 1.87,
    "initial_alpha": 24.3,
    "q_us": 2.25,
    "q_canada": 2.59,
    "move_timing": 31.42,
    "move_precision": 0.53,
}
LAST_WEEK = 16
MCMC = "study.mcmc={ chains: 2, warmup: 300, draws: 700, pointwise: false }"


class Design(NamedTuple):
    label: str
    overdispersion: float
    settings: tuple


def uneven_sampling(folder):
    """Writes a table whose catch is searched at 5 to 40%, with 22.5% on average, and returns its path."""
    lines = ["cohort,week,area,recoveries,sampled_share"]
    with open(ROOT / "pipelines/data/coho-simulated/recoveries.csv") as file:
        for row, percent in zip(csv.DictReader(file), itertools.cycle((5, 30, 15, 40, 22.5))):
            share = 1 if int(row["week"]) == LAST_WEEK else percent / 100
            lines.append(f"{row['cohort']},{row['week']},{row['area']},{row['recoveries']},{share}")
    path = folder / "uneven.csv"
    path.write_text("\n".join(lines) + "\n")
    return path


def designs(folder):
    yield Design("25%, next to no overdispersion", 0.05, ("tags.sampled_share=0.25",))
    yield Design("20%, overdispersion near 3", 3, ("tags.sampled_share=0.2", MCMC))
    yield Design("5 to 40%, overdispersion near 3", 3, (f"recoveries.file={uneven_sampling(folder)}",))


def study(folder, overdispersion, settings):
    """The rows of survival, by method."""
    omegas = {**OMEGAS, "overdispersion": overdispersion}
    hyper = folder / "hyper.csv"
    hyper.write_text("parameter,estimate\n" + "".join(f"omega[{name}],{value}\n" for name, value in omegas.items()))
    overrides = [part for setting in (f"hyper.file={hyper}", *settings) for part in ("--set", setting)]
    pipeline("run", Path(__file__).with_name("pipeline.yaml"), *overrides, "--store", folder / "store")

    by_method = {}
    for row in table(folder / "store", "study.replicates"):
        if row["parameter"].startswith("survival"):
            by_method.setdefault(row["method"], []).append(row)
    return by_method


def error_percent(rows):
    return 100 * statistics.mean(float(row["estimate"]) / float(row["truth"]) - 1 for row in rows if row["estimate"])


def coverage_percent(rows):
    """A replicate with no interval counts as a miss."""
    return 100 * statistics.mean(row["covers"] == "true" for row in rows)


def measure(folder):
    for design in designs(folder):
        for method, rows in study(folder, design.overdispersion, design.settings).items():
            label = f"{design.label}, {method}"
            note(label, f"{len(rows)} cohorts; survival is out by {error_percent(rows):+.2f}% on average")
            goal("  size of that error, %", abs(error_percent(rows)), at_most=3)
            goal("  coverage, %", coverage_percent(rows), at_least=92)
            goal("  coverage, %", coverage_percent(rows), at_most=98)

    for likelihood in ("multinomial", "kalman"):
        rows = study(folder, 0, (f"tags.likelihood={likelihood}", "study.replicates=100"))["mle"]
        note(f"25%, '{likelihood}', mle", f"out by {error_percent(rows):+.1f}%; covers {coverage_percent(rows):.0f}%")

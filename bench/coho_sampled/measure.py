"""The bias and coverage of survival under 'likelihood: sampled', on simulated cohorts sampled at 20 to 25%."""
import statistics
from pathlib import Path
from typing import NamedTuple

from harness import goal, note, pipeline, table

# Table 1 of Newman (2000).
OMEGAS = {
    "survival": 1.87,
    "initial_alpha": 24.3,
    "q_us": 2.25,
    "q_canada": 2.59,
    "move_timing": 31.42,
    "move_precision": 0.53,
}
MCMC = "study.mcmc={ chains: 2, warmup: 300, draws: 700, pointwise: false }"


class Design(NamedTuple):
    label: str
    overdispersion: float
    settings: tuple


DESIGNS = (
    Design("25%, next to no overdispersion", 0.05, ("tags.sampled_share=0.25",)),
    Design("20%, overdispersion near 3", 3, ("tags.sampled_share=0.2", MCMC)),
)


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
    for design in DESIGNS:
        for method, rows in study(folder, design.overdispersion, design.settings).items():
            label = f"{design.label}, {method}"
            note(label, f"{len(rows)} cohorts; survival is out by {error_percent(rows):+.2f}% on average")
            goal("  size of that error, %", abs(error_percent(rows)), at_most=3)
            goal("  coverage, %", coverage_percent(rows), at_least=92)
            goal("  coverage, %", coverage_percent(rows), at_most=98)

    for likelihood in ("multinomial", "kalman"):
        rows = study(folder, 0, (f"tags.likelihood={likelihood}", "study.replicates=100"))["mle"]
        note(f"25%, '{likelihood}', mle", f"out by {error_percent(rows):+.1f}%; covers {coverage_percent(rows):.0f}%")

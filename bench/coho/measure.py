"""One coho likelihood, and the whole of coho.yaml, against NumPy and SciPy."""
import csv
import os
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from harness import ROOT, alternate, goal, median, note, pipeline, table

from .scipy_likelihood import Cohort

DATA = ROOT / "pipelines/data/coho-simulated"
SWEEPS = 10_000


def measure(folder):
    with open(ROOT / "tests/Reference/coho_log_likelihood.csv") as file:
        cases = [(Cohort(DATA, row[0]), [float(cell) for cell in row[1:]]) for row in list(csv.reader(file))[1:]]

    def scipy_seconds():
        start = time.perf_counter()
        for cohort, values in cases * 10:
            assert abs(cohort.log_likelihood(*values[:-1]) - values[-1]) < 0.01
        return (time.perf_counter() - start) / (10 * len(cases))

    def whole():
        return pipeline("run", "coho.yaml", "--threads", 2, "--no-cache", "--json", "--store", folder / "store")

    # A sweep proposes new values of all parameters for each cohort. The stage's time includes its tables and its start, whose likelihoods are not counted.
    def chain():
        settings = ("chains=1", "warmup=0", "draws=100", f"thin={SWEEPS // 100}", "max_draws=100")
        return pipeline(
            "run", folder / "chain.yaml", *[part for setting in settings for part in ("--set", f"posterior.{setting}")],
            "--threads", 1, "--no-cache", "--json", "--store", folder / "chain")

    inputs = ("areas", "releases", "effort", "recoveries")
    (folder / "chain.yaml").write_text(
        "stages:\n" + "".join(f"  {name}: {{ uses: ingest, with: {{ file: '{DATA / name}.csv' }} }}\n" for name in inputs)
        + f"  tags: {{ uses: coho.model, needs: {{ {', '.join(f'{name}: {name}' for name in inputs)} }}, with: {{ natal_point: 47 }} }}\n"
        + "  posterior: { uses: mcmc, needs: { model: tags } }\n")
    baseline, chains, runs = alternate(3, scipy_seconds, chain, whole)
    theirs = median(baseline, float)
    ours = median(chains, lambda run: run.stage_seconds("posterior")) / (SWEEPS * len(cases))
    note("SciPy, one likelihood", f"{theirs * 1e3:.1f} ms")
    note("Pipeline, one likelihood with its share of the sampler", f"{ours * 1e3:.3f} ms")
    goal("times as fast", theirs / ours, at_least=30)
    note("coho.yaml", f"{median(runs):.1f} s; highest R-hat {max(float(row['rhat']) for row in table(folder / 'store', 'checks')):.4f}")
    goal("coho.yaml, in SciPy likelihoods", median(runs) / theirs, at_most=1200)
    goal("peak memory, MB", max(run.megabytes for run in runs), at_most=500)

"""The profiles and taxa of Myers' 216 stocks against NumPy, the marginal method against them, and their growth with the number of stocks."""
import json
import sys
from pathlib import Path

from harness import SHARED_DATA, alternate, goal, median, note, pipeline, table, timed

STOCKS = SHARED_DATA / "depensation/myers.csv"

# Nodes of z that bring every NumPy profile within 0.01 of a far finer search's.
NODES = 400


def ours(folder, path, method):
    settings = ["--set", f"stocks.file={path}", "--set", f"taxa.method={method}"]
    return lambda: pipeline("run", "depensation.yaml", "--until", "taxa", *settings, "--threads", 2, "--no-cache", "--json", "--store", folder / "store")


def stages(runs):
    return median(runs, lambda run: run.stage_seconds("profiles") + run.stage_seconds("taxa"))


def cpu(runs):
    return median(runs, lambda run: run.cpu)


def write_many(folder):
    header, *rows = STOCKS.read_text().splitlines()
    (folder / "many.csv").write_text("\n".join([header] + [f"{copy}{row}" for copy in range(10) for row in rows]))
    return folder / "many.csv"


def measure(folder):
    measure_profiles(folder)
    measure_marginal(folder)


def measure_profiles(folder):
    def theirs():
        return timed(sys.executable, Path(__file__).with_name("numpy_version.py"), STOCKS, NODES)

    baseline, many, few = alternate(3, theirs, ours(folder, write_many(folder), "exact"), ours(folder, STOCKS, "exact"))
    expected = json.loads(baseline[0].output)
    assert all(abs(float(row[key]) - value) < 0.002 for row in table(folder / "store", "taxa.taxa") for key, value in expected[row["taxon"]].items())

    note("NumPy", f"{median(baseline):.2f} s")
    note("profiles and taxa, 216 and 2,160 stocks", f"{stages(few):.2f} s and {stages(many):.2f} s ({median(few):.2f} s and {median(many):.2f} s for the whole command)")
    note("times as fast, whole command", f"{median(baseline) / median(few):.3g}")
    goal("times as fast, the two stages", median(baseline) / stages(few), at_least=20)
    goal("time for ten times the stocks", stages(many) / stages(few), at_most=12)


def measure_marginal(folder):
    sides = ours(folder, write_many(folder), "marginal"), ours(folder, STOCKS, "marginal"), ours(folder, STOCKS, "exact")
    marginal_many, marginal_few, profiled = alternate(3, *sides)

    note("marginal, processor time for 216 and 2,160 stocks", f"{cpu(marginal_few):.2f} s and {cpu(marginal_many):.2f} s ({cpu(profiled):.2f} s for the profile method)")
    goal("marginal over profile, processor time of the command", cpu(marginal_few) / cpu(profiled), at_most=5)
    goal("marginal over profile, the two stages", stages(marginal_few) / stages(profiled), at_most=5)
    goal("marginal for ten times the stocks, processor time", cpu(marginal_many) / cpu(marginal_few), at_most=12)
    goal("marginal for ten times the stocks, the two stages", stages(marginal_many) / stages(marginal_few), at_most=12)

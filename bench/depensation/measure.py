"""The profiles and taxa of Myers' 216 stocks against NumPy, and their growth with the number of stocks."""
import json
import sys
from pathlib import Path

from harness import SHARED_DATA, alternate, goal, median, note, pipeline, table, timed

STOCKS = SHARED_DATA / "depensation/myers.csv"

# Nodes of z that bring every NumPy profile within 0.01 of a far finer search's.
NODES = 400


def measure(folder):
    header, *rows = STOCKS.read_text().splitlines()
    (folder / "many.csv").write_text("\n".join([header] + [f"{copy}{row}" for copy in range(10) for row in rows]))

    def ours(path):
        return lambda: pipeline("run", "depensation.yaml", "--until", "taxa", "--set", f"stocks.file={path}", "--threads", 2, "--no-cache", "--json", "--store", folder / "store")

    def theirs():
        return timed(sys.executable, Path(__file__).with_name("numpy_version.py"), STOCKS, NODES)

    baseline, many, few = alternate(3, theirs, ours(folder / "many.csv"), ours(STOCKS))
    expected = json.loads(baseline[0].output)
    assert all(abs(float(row[key]) - value) < 0.002 for row in table(folder / "store", "taxa.taxa") for key, value in expected[row["taxon"]].items())

    def stages(runs):
        return median(runs, lambda run: run.stage_seconds("profiles") + run.stage_seconds("taxa"))

    note("NumPy", f"{median(baseline):.2f} s")
    note("profiles and taxa, 216 and 2,160 stocks", f"{stages(few):.2f} s and {stages(many):.2f} s ({median(few):.2f} s and {median(many):.2f} s for the whole command)")
    note("times as fast, whole command", f"{median(baseline) / median(few):.3g}")
    goal("times as fast, the two stages", median(baseline) / stages(few), at_least=20)
    goal("time for ten times the stocks", stages(many) / stages(few), at_most=12)

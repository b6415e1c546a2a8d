"""Lower Cook Inlet's 94 series in one run, and again after one more count."""
import collections
import json

from harness import SHARED_DATA, goal, note, pipeline, table


def measure(folder):
    counts = folder / "counts.csv"
    counts.write_text((SHARED_DATA / "escapement/cook_inlet_counts.csv").read_text())

    def run():
        return pipeline("run", "region.yaml", "--set", f"counts.file={counts}", "--json", "--store", folder / "store", allow=(0, 2, 3))

    first = run()
    note("one run", f"{first.wall:.0f} s: {dict(collections.Counter(row['status'] for row in table(folder / 'store', 'region.groups')))}")
    goal("peak memory in MB", first.megabytes, at_most=2000)

    with counts.open("a") as file:
        file.write("Humpy Creek,2019,2019-08-11,20000,pink,ground\n")
    second = run()
    note("after one more count", f"{second.wall:.1f} s")
    goal("fits run again", sum(stage["uses"] == "mcmc" and stage["status"] == "ran" for stage in json.loads(second.output)["stages"]), at_most=1)

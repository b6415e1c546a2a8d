"""The engine's overhead: trivial instances, each of which writes one small file, against as many Snakemake jobs."""
import shutil

from harness import ROOT, alternate, goal, median, note, pipeline, timed

PIPELINE = """stages:
  rows: { uses: ingest, with: { file: rows.csv } }
  add: { uses: test.add, needs: { values: rows }, for_each: group }
"""
SNAKEFILE = """rule all:
    input: expand("out/{i}.txt", i=range(1000))
rule one:
    output: "out/{i}.txt"
    shell: "echo {wildcards.i} > {output}"
"""


def measure(folder):
    timed("dotnet", "build", ROOT / "tests/FixturePlugin", "--output", folder / "plugin")
    (folder / "Snakefile").write_text(SNAKEFILE)
    for count in (1000, 10_000):
        (folder / f"{count}").mkdir()
        (folder / f"{count}/p.yaml").write_text(PIPELINE)
        (folder / f"{count}/rows.csv").write_text("group,value\n" + "".join(f"g{i},{i + 0.5}\n" for i in range(count)))

    def ours(count):
        return pipeline("run", folder / f"{count}/p.yaml", "--plugins", folder / "plugin", "--store", folder / f"{count}/store")

    def theirs():
        return timed("snakemake", "--cores", 2, cwd=folder)

    def cold(run, *folders):
        for name in folders:
            shutil.rmtree(folder / name, ignore_errors=True)
        return run()

    sides = {
        "cold": (lambda: cold(theirs, "out", ".snakemake"), lambda: cold(lambda: ours(1000), "1000/store"), lambda: cold(lambda: ours(10_000), "10000/store")),
        "cached": (theirs, lambda: ours(1000), lambda: ours(10_000)),
    }
    for state, runs in sides.items():
        snakemake, thousand, ten_thousand = (median(times) for times in alternate(3, *runs))
        note(f"{state}: Snakemake, ours, and ours with 10,000", f"{snakemake:.2f} s, {thousand:.2f} s and {ten_thousand:.2f} s")
        goal(f"{state}: share of Snakemake's time", thousand / snakemake, at_most=0.1)
        goal(f"{state}: time for ten times the instances", ten_thousand / thousand, at_most=12)

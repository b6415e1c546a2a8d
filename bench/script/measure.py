"""What a script stage adds to a bare run of Rscript, on the r-script starter's JAGS model with longer chains."""
import json
import shutil

from harness import ROOT, alternate, goal, median, note, pipeline, timed

REPEATS = 7

# Thinning makes the script take a few seconds, and leaves its 10,000 draws as they are.
THIN = 30


def lay_out_bare(folder, values):
    """The folder that Pipeline would give the script."""
    shutil.copytree(ROOT / "pipelines" / "scripts", folder / "scripts")
    (folder / "inputs").mkdir()
    (folder / "outputs").mkdir()
    broods = ROOT / "pipelines" / "data" / "ricker-simulated" / "simulated_broods.csv"
    shutil.copy(broods, folder / "inputs" / "broods.csv")
    (folder / "settings.json").write_text(json.dumps({"seed": 1, "values": values}))


def measure(folder):
    def ours():
        flags = ["--until", "fit", "--set", f"fit.values.thin={THIN}", "--no-cache", "--json"]
        return pipeline("run", "r-script.yaml", "--allow-external", *flags, "--store", folder / "store")

    fit = next(stage for stage in json.loads(ours().output)["stages"] if stage["id"] == "fit")
    lay_out_bare(folder / "bare", fit["settings"]["values"])

    bare, staged = alternate(REPEATS, lambda: timed("Rscript", "scripts/ricker.R", cwd=folder / "bare"), ours)
    stage_seconds = median(staged, lambda timing: timing.stage_seconds("fit"))
    note("Rscript alone", f"{median(bare):.2f} s")
    note("the stage, with its summary of 10,000 draws", f"{stage_seconds:.2f} s")
    note("the whole command, with start-up, ingest and report", f"{median(staged):.2f} s")
    goal("share that the stage adds", stage_seconds / median(bare) - 1, at_most=0.1)

"""What a script stage adds to a bare run of Rscript that takes a few seconds and writes 10,000 draws."""
import json
import shutil

from harness import ROOT, alternate, goal, median, note, pipeline, timed

REPEATS = 7

# Thinning makes the starter's JAGS model take a few seconds, and leaves its 10,000 draws as they are.
THIN = 8

# JAGS's own time varies by more than the stage adds. This script's time does not vary, since it mostly waits.
STEADY_SCRIPT = """
Sys.sleep(4)
draws <- data.frame(chain = rep(1:4, each = 2500), draw = 1:2500, matrix(rnorm(50000), ncol = 5))
write.csv(draws, "outputs/draws.csv", row.names = FALSE)
"""


def lay_out_bare(folder, script, values):
    """The folder that Pipeline would give the script."""
    shutil.copytree(script.parent, folder / "scripts")
    (folder / "inputs").mkdir()
    (folder / "outputs").mkdir()
    broods = ROOT / "pipelines" / "data" / "ricker-simulated" / "simulated_broods.csv"
    shutil.copy(broods, folder / "inputs" / "broods.csv")
    (folder / "settings.json").write_text(json.dumps({"seed": 1, "values": values}))


def compare(label, starter):
    """Times the stage 'fit' of a copy of the starter against its script alone."""
    script = starter / "scripts" / "ricker.R"
    bare_folder = starter / "bare"

    def ours():
        flags = ["--until", "fit", "--set", f"fit.values.thin={THIN}", "--no-cache", "--json"]
        return pipeline("run", starter / "r-script.yaml", "--allow-external", *flags, "--store", starter / "store")

    fit = next(stage for stage in json.loads(ours().output)["stages"] if stage["id"] == "fit")
    lay_out_bare(bare_folder, script, fit["settings"]["values"])

    bare, staged = alternate(REPEATS, lambda: timed("Rscript", "scripts/ricker.R", cwd=bare_folder), ours)
    stage_seconds = median(staged, lambda timing: timing.stage_seconds("fit"))
    note(f"{label}: Rscript alone", f"{median(bare):.2f} s")
    note(f"{label}: the stage", f"{stage_seconds:.2f} s ({median(staged):.2f} s for the whole command)")
    goal(f"{label}: share that the stage adds", stage_seconds / median(bare) - 1, at_most=0.1)


def measure(folder):
    pipeline("init", "r-script", folder / "jags")
    compare("JAGS", folder / "jags")

    pipeline("init", "r-script", folder / "steady")
    (folder / "steady" / "scripts" / "ricker.R").write_text(STEADY_SCRIPT)
    compare("steady", folder / "steady")

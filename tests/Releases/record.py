#!/usr/bin/env python3
"""Records what a release makes and accepts, so that tests can hold later releases to it.

Usage: tests/Releases/record.py COMMIT WORK

WORK is a folder that does not exist yet. Manifests record their files' paths, so give it a neutral one.
The fixtures are written beside this script, in a folder named for the release's version.
"""
import csv
import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SHARED_DATA = Path(os.environ.get("PIPELINE_TEST_DATA", ROOT.parent / "shared" / "data"))
FAILED_GATE = 3

# Only tables of draws are wider, and a correction to those would change every column.
MOST_COLUMNS_HASHED = 20


def small_sampler(stage):
    return [f"{stage}.{setting}" for setting in ("chains=2", "warmup=30", "draws=20", "thin=1", "max_draws=20")]


def small_stock(prefix=""):
    return [f"{prefix}posterior.particles=50", f"{prefix}posterior.max_draws=100", f"{prefix}posterior.draws=50"]


FEW_FUTURES = ["projections.simulations=20"]
NO_GATES = ["checks.max_rhat=null", "checks.min_ess=null"]
COMPARED_FITS = ["fit", "scale-wider-prior", "sqrt-narrower-prior", "constant-life", "log-uniform", "negative-binomial"]

# The overrides that make each starter take a few seconds.
SMALL = {
    "calibration": [
        "ssra.replicates=2", "ssra.particle_posterior={particles: 16, max_draws: 100, draws: 50}",
        "escapement.replicates=2", "escapement.mcmc={chains: 2, warmup: 30, draws: 20}", "escapement.mle={starts: 1}",
        "hyper.chains=2", "hyper.warmup=0", "hyper.draws=100",
        "coho.replicates=2", "coho.mcmc={chains: 2, warmup: 10, draws: 20}", "coho.mle=null",
        "depensation.replicates=2",
    ],
    "coho": [
        "cohorts.starts=1", "cohorts.profile=false", "cohorts.interval=hessian",
        "hyper.chains=2", "hyper.warmup=0", "hyper.draws=100",
        *small_sampler("posterior"), *NO_GATES, "plans.simulations=20",
    ],
    "depensation": ["profiles.cells=25", "fits.starts=1", "checks.replicates=1"],
    "escapement": [*small_sampler("posterior"), *NO_GATES, "separate.bootstrap=100", "separate.starts=2"],
    "escapement-models": [setting for fit in COMPARED_FITS for setting in small_sampler(fit)] + NO_GATES,
    "region": [*small_sampler("posterior"), *NO_GATES],
    "sedar17": ["filter.particles=3000", "filter.draws=50", *small_stock(), *FEW_FUTURES],
    "sedar28": [*small_stock(), *FEW_FUTURES],
    "ssra-depensation": [
        *small_stock(), *FEW_FUTURES, "profiles.cells=25",
        *small_stock("depensatory-"), "depensatory-projections.simulations=20",
    ],
    "ssra-retrospective": [*small_stock(), "peels.particles=50", "peels.max_draws=100", "peeled.years=2"],
    "ssra-simulation": ["filter.particles=3000", "filter.draws=50", *small_stock()],
    "vermilion": [*small_stock(), *FEW_FUTURES],
}

# These starters' data may not be redistributed, so only the names and hashes of their tables are recorded.
NEEDS_SHARED_DATA = ("sedar28", "vermilion")

# Two streams, with a gate that chains this short cannot pass, and a schedule.
STREAMS = """\
name: streams
description: Escapement from simulated counts.
report: [region, posterior]
schedule: { cron: "0 6 * * MON" }
alerts:
  - { when: gate_failed }
stages:
  counts: { uses: ingest, with: { file: counts.csv, source: Simulated. } }
  run: { uses: escapement.model, needs: { counts: counts }, for_each: [stream, species], with: { window: [140, 290] } }
  posterior: { uses: mcmc, needs: { model: run }, with: { chains: 2, warmup: 30, draws: 20 } }
  checks: { uses: diagnostics, needs: { draws: posterior } }
  region: { uses: gather, needs: { stages: [posterior, checks] } }
"""


class Release:
    """A clone of the release's commit, and its program."""

    def __init__(self, commit, work):
        self.work = work
        self.source = work / "source"
        subprocess.run(["git", "clone", "--quiet", ROOT, self.source], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=self.source, check=True)
        self.version = self.run("--version").strip()

    def run(self, *arguments, allow=(0,)):
        command = [self.source / "pipeline", *arguments]
        done = subprocess.run(command, cwd=self.work, capture_output=True, text=True)
        if done.returncode not in allow:
            sys.exit(f"pipeline {' '.join(map(str, arguments))} failed:\n{done.stderr}")
        return done.stdout

    def dotnet(self, *arguments):
        subprocess.run(["dotnet", *arguments, "--verbosity", "quiet"], cwd=self.source, check=True)


def flags(overrides):
    return [part for override in overrides for part in ("--set", override)]


def write_json(path, value):
    """Writes each list of plain values on one line, which keeps long lists of columns compact."""
    text = json.dumps(value, indent=1)
    text = re.sub(r'\[(\s+"(?:[^"\\]|\\.)*",?)+\s+\]', lambda match: json.dumps(json.loads(match[0])), text)
    path.write_text(text + "\n")


def record_interface(release, out):
    """The commands with their flags, and the stages with their ports, settings and defaults."""
    listing = release.run("--help").split("Commands:")[1].split("Examples:")[0]
    commands = {}
    for name in re.findall(r"^  (\w+)", listing, re.MULTILINE):
        commands[name] = re.findall(r"^  (--[\w-]+)", release.run(name, "--help"), re.MULTILINE)

    stages = {}
    for stage in json.loads(release.run("stages", "--json")):
        stages[stage["name"]] = {
            "ports": [port["name"] for port in stage["ports"]],
            "required_ports": [port["name"] for port in stage["ports"] if not port["optional"]],
            "defaults": {setting["name"]: setting["default"] for setting in stage["settings"]},
        }
    write_json(out / "interface.json", {"commands": commands, "stages": stages})


def hash_of_cells(cells):
    """Lets a test hold a table's other columns when a later release corrects one."""
    return hashlib.sha256("\n".join(cells).encode()).hexdigest()[:8]


def record_starters(release, out):
    """Each starter's YAML and data, and the tables of a small run of it."""
    unused = shutil.ignore_patterns("*.py", "*.json", "*.md", "*_truth.csv")
    shutil.copytree(release.source / "pipelines", out / "pipelines", ignore=unused)
    pipelines = shutil.copytree(out / "pipelines", release.work / "pipelines")
    for stock in NEEDS_SHARED_DATA:
        shutil.copytree(SHARED_DATA / "ssra" / stock, pipelines / "data" / stock)

    starters = {}
    for path in sorted(pipelines.glob("*.yaml")):
        store = ["--store", f"stores/{path.stem}"]
        overrides = SMALL[path.stem]
        manifest = json.loads(release.run("run", path, *flags(overrides), *store, "--json"))
        tables = []
        for stage in manifest["stages"]:
            for artifact in stage["artifacts"]:
                shown = release.run("show", "latest", f"{stage['id']}.{artifact['table']}", "--format", "csv", *store)
                rows = [row or [""] for row in csv.reader(io.StringIO(shown.lstrip("\ufeff")))]
                columns = list(zip(*rows))
                tables.append({
                    "stage": stage["id"],
                    "uses": stage["uses"],
                    "table": artifact["table"],
                    "content_hash": artifact["content_hash"],
                    "columns": [column[0] for column in columns],
                    "column_hashes": [hash_of_cells(column[1:]) for column in columns[:MOST_COLUMNS_HASHED]],
                })
        starters[path.stem] = {"overrides": overrides, "result_hash": manifest["result_hash"], "tables": tables}
    write_json(out / "starters.json", starters)


def record_store(release, out):
    """A store of three runs, and a signed export of the first. The private key is not kept."""
    release.run("init", "sedar17", "mackerel")
    run_mackerel = ["run", "mackerel/sedar17.yaml", *flags(SMALL["sedar17"])]
    release.run(*run_mackerel)
    release.run("keygen", "--out", "agency")
    release.run("sign", "latest", "--key", "agency.pem")
    release.run("export", "latest", "--out", out / "export.zip")
    shutil.copy(release.work / "agency.pub.pem", out)

    landings = release.work / "mackerel/data/sedar17/landings.csv"
    landings.write_text(re.sub(r"^2007,.*", "2007,3000", landings.read_text(), flags=re.MULTILINE))
    release.run(*run_mackerel)

    streams = release.work / "streams"
    streams.mkdir()
    (streams / "streams.yaml").write_text(STREAMS)
    shutil.copy(out / "pipelines/data/escapement-simulated/simulated_region.csv", streams / "counts.csv")
    release.run("schedule", "streams", "--once", allow=(FAILED_GATE,))

    store = release.work / ".pipeline"
    with zipfile.ZipFile(out / "store.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(store.rglob("*")):
            if path.is_file():
                archive.write(path, path.relative_to(store))


def record_sample(release, out):
    """The sample plugin's source, and the library that it gives when built against the release's packages."""
    shutil.copytree(release.source / "samples/Schaefer", out / "Schaefer")
    packages = release.work / "packages"
    built = release.work / "plugin"
    for library in ("Numerics", "Sdk"):
        release.dotnet("pack", f"src/{library}", "--output", packages)
    release.dotnet(
        "restore", "samples/Schaefer", "--packages", release.work / "restored",
        f"-p:RestoreAdditionalProjectSources={packages}")
    release.dotnet(
        "build", "samples/Schaefer", "--no-restore", "--configuration", "Release", "--output", built,
        "-p:DebugType=none")

    (out / "compiled").mkdir()
    for name in ("Schaefer.dll", "Schaefer.deps.json"):
        shutil.copy(built / name, out / "compiled")

    starter = release.source / "samples/Schaefer/starters/schaefer.yaml"
    manifest = json.loads(release.run("run", starter, "--plugins", built, "--store", "stores/schaefer", "--json"))
    write_json(out / "sample.json", {"result_hash": manifest["result_hash"]})


def main():
    if len(sys.argv) != 3:
        sys.exit(__doc__)

    work = Path(sys.argv[2]).resolve()
    work.mkdir(parents=True)
    release = Release(sys.argv[1], work)
    out = HERE / release.version
    if out.exists():
        sys.exit(f"{out} exists already. A release's fixtures are recorded once, and never changed.")

    out.mkdir()
    record_interface(release, out)
    record_starters(release, out)
    record_store(release, out)
    record_sample(release, out)


if __name__ == "__main__":
    main()

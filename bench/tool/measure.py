"""The command that the README installs, against ./pipeline. CPU time is compared, which other work disturbs least."""
from harness import ROOT, alternate, goal, median, note, timed

SLOWEST_RATIO = 1.1
FILTER = ["--until", "filter", "--set", "filter.particles=500000", "--threads", 2, "--no-cache"]

# Each one's name, the times to repeat it, and its further arguments. The short one is repeated most.
WORKLOADS = [("a cached run", 31, []), ("the particle filter", 5, FILTER)]


def install(folder):
    artifacts = f"-p:ArtifactsPath={ROOT / 'build' / 'tool'}"
    timed("dotnet", "pack", ROOT / "src/Host", "--output", folder / "packages", artifacts, "-p:RunAnalyzers=false")
    timed("dotnet", "tool", "install", "FisheriesPipeline", "--source", folder / "packages", "--tool-path", folder)
    return folder / "pipeline"


def runner(program, store, arguments):
    return lambda: timed(program, "run", ROOT / "pipelines/sedar17.yaml", *arguments, "--store", store)


def cpu_seconds(runs):
    return median(runs, lambda run: run.cpu)


def measure(folder):
    programs = [ROOT / "pipeline", install(folder)]

    # Both have the same code, so one run fills the cache for both.
    store = folder / "store"
    runner(programs[0], store, [])()
    for name, repeats, arguments in WORKLOADS:
        sides = [runner(program, store, arguments) for program in programs]
        launched, installed = map(cpu_seconds, alternate(repeats, *sides))
        note(f"{name}: launcher, and tool", f"{launched:.2f} s and {installed:.2f} s of CPU")
        goal(f"{name}: ratio", installed / launched, at_most=SLOWEST_RATIO)

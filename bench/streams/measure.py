"""Whether streams.yaml converges on real counts, how near it comes to known totals, and whether it is calibrated."""
import collections
import csv
import json
import statistics

from harness import ROOT, SHARED_DATA, goal, note, pipeline, table

DATA = SHARED_DATA / "escapement"
SIMULATED = ROOT / "pipelines" / "data" / "escapement-simulated"
SEEDS = (1, 2, 3)
LONG_SERIES = 10


def read(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def write(path, rows):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def key(row):
    return row["stream"], row["species"], row["year"]


def covers(row, total):
    return float(row["q2.5"]) <= total <= float(row["q97.5"])


def starter_with(folder, **files):
    """A copy of streams.yaml in which each of these files feeds the port of its name."""
    text = (ROOT / "pipelines" / "streams.yaml").read_text()
    ports = ", ".join(f"{port}: {port}" for port in files)
    stages = "".join(f"  {port}: {{ uses: ingest, with: {{ file: '{path}' }} }}\n" for port, path in files.items())
    text = text.replace("needs: { counts: counts }", f"needs: {{ counts: counts, {ports} }}")
    copy = folder / "streams.yaml"
    copy.write_text(text.replace("\nstages:\n", f"\nstages:\n{stages}"))
    return copy


def fit(store, counts, *flags, starter="streams.yaml"):
    """Runs the starter, and gives its exit code and the observed rows of its escapements."""
    run = pipeline("run", starter, "--set", f"counts.file={counts}", "--json", "--store", store, *flags, allow=(0, 3))
    rows = table(store, "summary.escapements")
    return json.loads(run.output)["exit_code"], [row for row in rows if row["basis"] != "predicted"]


def convergence(folder, seed):
    store = folder / f"seed{seed}"
    exit_code, rows = fit(store, DATA / "cook_inlet_counts.csv", "--seed", seed)
    checks = [row for row in table(store, "checks.diagnostics") if row["rhat"]]
    years = collections.Counter(key(row)[:2] for row in rows)
    of_long_series = [row for row in rows if years[key(row)[:2]] >= LONG_SERIES]
    too_low = [row for row in of_long_series if float(row["q2.5"]) < float(row["peak_count"]) / 2]

    long_series = sum(count >= LONG_SERIES for count in years.values())
    note(f"Cook Inlet, seed {seed}", f"{len(years)} series, {long_series} of ten years; {len(checks)} quantities")
    goal("  exit code", exit_code, at_most=0)
    goal("  highest R-hat", max(float(row["rhat"]) for row in checks), at_most=1.01)
    goal("  least ESS", min(float(row[kind]) for row in checks for kind in ("ess_bulk", "ess_tail")), at_least=400)
    goal("  % of lower limits under half the peak count", 100 * len(too_low) / len(of_long_series), at_most=2)


def thinned(folder):
    exit_code, rows = fit(folder / "thinned", DATA / "thinned_counts.csv")
    by_run = {key(row): row for row in rows}
    pairs = [(by_run[key(row)], float(row["total"])) for row in read(DATA / "thinned_totals.csv")]

    def median_error(column):
        return 100 * statistics.median(abs(float(row[column]) / total - 1) for row, total in pairs)

    coverage = 100 * statistics.mean(covers(row, total) for row, total in pairs)
    note("thinned counts", f"{len(pairs)} years, in which trapezoids are out by {median_error('trapezoidal'):.0f}%")
    goal("  exit code", exit_code, at_most=0)
    goal("  median error in %", median_error("estimate"), at_most=31)
    goal("  % of intervals that cover", coverage, at_least=90)
    goal("  % of intervals that cover", coverage, at_most=98)


def weirs(folder):
    published = read(DATA / "weir_totals.csv")
    keys = [{"stream": row["STREAM"], "species": "pink", "year": row["YEAR"]} for row in published]
    stated = [{**run, "stream_life": row["l"], "observer_efficiency": row["v"]} for run, row in zip(keys, published)]
    totals = [{**run, "total": row["FENCE_COUNT"]} for run, row in zip(keys, published)]
    values_file = write(folder / "values.csv", stated)
    totals_file = write(folder / "totals.csv", totals)

    def fit_aerial(name, **files):
        starter = starter_with(folder, **files)
        aerial = ("--set", "counts.filter={ method: aerial }")
        return fit(folder / name, DATA / "weir_stream_counts.csv", *aerial, starter=starter)[1]

    by_run = {key(row): row for row in fit_aerial("blind", values=values_file)}
    pairs = [(by_run[key(row)], float(row["total"])) for row in totals]
    errors = [abs(float(row["estimate"]) / total - 1) for row, total in pairs]
    note("weirs", f"{len(pairs)} runs, with their published stream life and efficiency")
    goal("  mean error in %", 100 * statistics.mean(errors), at_most=16.5)
    goal("  intervals that cover", sum(covers(row, total) for row, total in pairs), at_least=10)

    fit_aerial("learnt", totals=totals_file)
    left_out = table(folder / "learnt", "summary.leave_one_out")
    error = 100 * statistics.mean(abs(float(row["error"])) for row in left_out)
    covered = sum(row["covers"] == "true" for row in left_out)
    note("  from the other totals alone", f"mean error {error:.0f}%, and {covered} cover")


def calibration(folder):
    rows = read(SIMULATED / "simulated_streams.csv")
    chum = [row for row in rows if row["species"] == "chum"]
    first_of_year = {(row["stream"], row["year"]): row for row in reversed(chum)}
    totals = [row for row in read(SIMULATED / "simulated_totals.csv") if row["species"] == "chum"]
    designs = {
        "six streams, with six totals": (chum, totals),
        "six streams, one count a year": (list(first_of_year.values()), None),
        "one stream, three years": ([row for row in chum if "Cedar" in row["stream"] and row["year"] < "2015"], None),
    }
    for index, (name, (counts, known)) in enumerate(designs.items()):
        calibrate(folder / f"design{index}", name, counts, known)


def calibrate(folder, name, counts, totals):
    folder.mkdir()
    inputs = {"counts": counts, "totals": totals} if totals else {"counts": counts}
    stages = {
        port: {"uses": "ingest", "with": {"file": str(write(folder / f"{port}.csv", rows))}}
        for port, rows in inputs.items()
    }
    sampler = {"chains": 2, "warmup": 400, "draws": 300, "thin": 10}
    stages["run"] = {"uses": "escapement.streams", "needs": {port: port for port in inputs}}
    stages["check"] = {"uses": "calibrate", "needs": {"model": "run"}, "with": {"gate": True, "mcmc": sampler}}
    (folder / "p.yaml").write_text(json.dumps({"seed": 1, "stages": stages}))

    run = pipeline("run", folder / "p.yaml", "--json", "--store", folder / "store", allow=(0, 3))
    coverages = [100 * float(row["coverage"]) for row in table(folder / "store", "check.calibration")]
    note(f"calibrate: {name}", f"{len(coverages)} quantities cover {min(coverages):.1f} to {max(coverages):.1f}%")
    goal("  exit code", json.loads(run.output)["exit_code"], at_most=0)


def measure(folder):
    weirs(folder)
    calibration(folder)
    thinned(folder)
    for seed in SEEDS:
        convergence(folder, seed)

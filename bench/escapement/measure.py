"""The escapement sampler on Humpy Creek against JAGS, and its growth with the number of years."""
import csv
from pathlib import Path

from harness import SHARED_DATA, alternate, goal, median, note, pipeline, table, timed

COUNTS = SHARED_DATA / "escapement/humpy_creek_pink.csv"
JAGS_DRAWS = 4000


def measure(folder):
    store = folder / "store"

    def ours(counts, *settings):
        overrides = [part for setting in (f"counts.file={counts}", *settings) for part in ("--set", setting)]
        return pipeline("run", "escapement.yaml", "--until", "posterior", *overrides, "--threads", 1, "--no-cache", "--json", "--store", store)

    ess, slowest, seconds, mu_m = timed("Rscript", Path(__file__).with_name("jags.R"), COUNTS, JAGS_DRAWS).output.split()
    jags_rate = float(ess) / float(seconds)
    note(f"JAGS, 4 chains of {JAGS_DRAWS:,}", f"ESS {float(ess):.0f} ({slowest}) in {float(seconds):.0f} CPU s: {jags_rate:.2f} a second; mu_m {float(mu_m):.2f}")

    runs = [ours(COUNTS) for _ in range(3)]
    rows = {row["parameter"]: row for row in table(store, "posterior")}
    least = min(rows.values(), key=lambda row: float(row["ess"]))
    cpu = median(runs, lambda run: run.cpu)
    rate = float(least["ess"]) / cpu
    note("escapement.yaml to 'posterior', whole command",
         f"ESS {float(least['ess']):.0f} ({least['parameter']}) in {cpu:.2f} CPU s: {rate:.0f} a second; mu_m {float(rows['mu_m']['estimate']):.2f}")
    goal("times JAGS's effective draws a CPU second", rate / jags_rate, at_least=100)

    # Ten copies of the stream, pooled.
    with open(COUNTS) as file, open(folder / "long.csv", "w") as long:
        rows = list(csv.DictReader(file))
        long.write("stream,date,count\n")
        long.writelines(f"copy {copy},{row['date']},{row['count']}\n" for copy in range(10) for row in rows)
    fixed = ("run.pool_streams=true", "posterior.draws=100", "posterior.thin=50", "posterior.max_draws=100")
    short, long = alternate(3, lambda: ours(COUNTS, *fixed), lambda: ours(folder / "long.csv", *fixed))
    short, long = (median(side, lambda run: run.stage_seconds("posterior")) / 24_000 * 1e6 for side in (short, long))
    note("microseconds a sweep, 31 and 310 years", f"{short:.0f} and {long:.0f}")
    goal("time for ten times the years", long / short, at_most=12)

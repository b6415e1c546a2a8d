"""Each stage's stated Monte Carlo error, against the spread of its results over twenty seeds."""
import collections
import itertools
import math
import statistics
from pathlib import Path
from typing import NamedTuple

from harness import goal, note, pipeline, table

STAGES = {
    "mcmc": "mcmc, escapement",
    "full": "mcmc, coho",
    "empirical": "mcmc, given hyper-mle",
    "hyper": "hyper-mle",
    "filter": "particle-filter",
    "collapsed": "particle-filter, collapsed",
    "particles": "particle-posterior",
    "plan-estimates": "plan, from hyper-mle's estimates",
    "plan-hyper": "plan, from hyper-mle's draws",
    "plan-mcmc": "plan, from mcmc's draws",
    "plan-particles": "plan, from particle-posterior's draws",
    "calibrate": "calibrate",
}

# 'diff' calls a difference of more than this many errors a move. True errors give that in 0.27% of comparisons.
MOVE = 3

# Twenty seeds measure one ratio to within about 16%. Errors too small by this factor give 2.1% of false moves.
HIGHEST_RATIO = 1.3
MOST_FALSE_MOVES_PERCENT = 2.1

# Like 'diff', take an error below this share of the value for rounding.
NEGLIGIBLE = 1e-10


class Result(NamedTuple):
    """One quantity under one seed."""

    centre: float
    mcse: float


def results_by_quantity(rows):
    """The results of each quantity that has an error. The centre is what 'diff' compares."""
    results = collections.defaultdict(list)
    for row in rows:
        centre = row["mean"] or row["estimate"]
        if centre and row["mcse"] and float(row["mcse"]) > NEGLIGIBLE * abs(float(centre)):
            results[row["parameter"]].append(Result(float(centre), float(row["mcse"])))
    return {name: seeds for name, seeds in results.items() if len(seeds) > 1}


def spread_over_error(seeds):
    spread = statistics.stdev(seed.centre for seed in seeds)
    stated = math.sqrt(statistics.fmean(seed.mcse**2 for seed in seeds))
    return spread / stated


def is_move(before, after):
    return abs(after.centre - before.centre) > MOVE * math.hypot(before.mcse, after.mcse)


def judge(label, results):
    ratios = {name: spread_over_error(seeds) for name, seeds in results.items()}
    worst = max(ratios, key=ratios.get)
    pairs = [pair for seeds in results.values() for pair in itertools.combinations(seeds, 2)]
    false_moves = 100 * statistics.fmean(is_move(*pair) for pair in pairs)

    note(label, f"{len(ratios)} quantities; the highest ratio is {ratios[worst]:.2f}, for {worst}")
    goal("  median ratio of spread to mcse", statistics.median(ratios.values()), at_most=HIGHEST_RATIO)
    goal("  percent of new seeds that look like a move", false_moves, at_most=MOST_FALSE_MOVES_PERCENT)


def measure(folder):
    store = folder / "store"
    run = pipeline("run", Path(__file__).with_name("seeds.yaml"), "--store", store, allow=(0, 3))
    note("CPU time", f"{run.cpu:.0f} s")
    rows = table(store, "results.estimates")
    for stage, label in STAGES.items():
        judge(label, results_by_quantity(row for row in rows if row["stage"] == stage))

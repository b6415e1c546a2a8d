#!/usr/bin/env python3
"""Writes the simulated counts, and the truth behind them, from the hyperparameters in Table 2 of Su et al. (2001)."""
import csv
import math
import random
from datetime import date, timedelta
from pathlib import Path

WINDOW = range(160, 291)
CUT_SHORT = {1975, 1979, 1984, 1991, 1997}


def alive(day, mean, sd):
    weights = {k: math.exp(-0.5 * ((k - mean) / sd) ** 2) for k in WINDOW}
    left = {k: min(1, max(0, k + 14.16 * math.exp(-0.0284 * (k - mean)) - day)) for k in WINDOW if k <= day}
    return sum(weights[k] * share for k, share in left.items()) / sum(weights.values())


def write(name, rows):
    with open(Path(__file__).with_name(name), "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def season(draw, year, usual_mean, usual_size, is_cut_short):
    """One year's dates and counts, and the truth behind them."""
    mean = draw.gauss(usual_mean, math.sqrt(20.1))
    sd = math.exp(draw.gauss(2.6, math.sqrt(0.023)))
    escapement = round(draw.lognormvariate(math.log(usual_size), 0.55))
    crest = max(WINDOW, key=lambda day: alive(day, mean, sd))
    day = draw.randint(183, 190)
    counts = []
    while day < (crest if is_cut_short else 242):
        expected = escapement * alive(day, mean, sd)
        # Gamma errors have the paper's variance at the crest, and less in the tails, so that no count is negative.
        scale = 0.038 * escapement * alive(crest, mean, sd)
        counts.append([year, date(year, 1, 1) + timedelta(day - 1), round(draw.gammavariate(expected / scale, scale))])
        day += draw.randint(4, 9)
    return counts, [year, escapement, round(mean, 2), round(sd, 2), is_cut_short]


draw = random.Random(2001)
seasons = [season(draw, year, 207.7, 95_000, year in CUT_SHORT) for year in range(1974, 1999)]
write("simulated_counts.csv", [["stream", "year", "date", "count"]] + [["Simulated Creek", *row] for counts, _ in seasons for row in counts])
write("simulated_truth.csv", [["year", "escapement", "arrival_mean", "arrival_sd", "cut_short"]] + [truth for _, truth in seasons])
write("simulated_region.csv", [["stream", "species", "year", "date", "count"]] + [
    [f"Simulated {stream}", species, *row]
    for stream in ("Creek", "River")
    for species, usual_mean, usual_size in (("chum", 203, 8_000), ("pink", 210, 60_000))
    for year in range(2010, 2022)
    for row in season(draw, year, usual_mean, usual_size, False)[0]
])

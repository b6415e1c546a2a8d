#!/usr/bin/env python3
"""Writes simulated spawner-recruit series for three groups of stocks, and the truth behind them."""
import csv
import math
import random
from pathlib import Path

# The mean and sd of q, before the few values that a curve cannot have are drawn again.
TAXA = {"simulated-standard": (1.05, 0.08), "simulated-depensatory": (0.6, 0.15), "simulated-mixed": (0.9, 0.3)}


def recruits(s, z, d):
    return z * (1 - 0.5**d) / ((0.5 / s) ** d * (1 - z) + z - 0.5**d)


def power(z, q):
    low, high = math.log(z) / math.log(0.5), 20
    if not 0 < q < recruits(0.1, z, low) / recruits(0.1, z, 1):
        return None
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if recruits(0.1, z, middle) > q * recruits(0.1, z, 1) else (low, middle)
    return low


def write(name, rows):
    with open(Path(__file__).with_name(name), "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


draw = random.Random(1997)
series = [["stock", "taxon", "year", "spawners", "recruits", "new"]]
truth = [["stock", "taxon", "q", "z"]]
for taxon, (mean, sd) in TAXA.items():
    for number in range(1, 22 if taxon == "simulated-mixed" else 21):
        stock = "simulated-new" if number == 21 else f"{taxon}-{number:02}"
        d = None
        while d is None:
            q, z = draw.gauss(mean, sd), draw.uniform(0.65, 0.9)
            d = power(z, q)
        lowest, sigma = draw.uniform(0.02, 0.2), draw.uniform(0.25, 0.55)
        spawners = [round(10_000 * lowest ** draw.random()) for _ in range(draw.randint(18, 36))]
        for year, count in enumerate(spawners, 1980):
            recruited = round(30_000 * recruits(count / max(spawners), z, d) * draw.lognormvariate(0, sigma))
            series.append([stock, taxon, year, count, recruited, "true" if number == 21 else ""])
        truth.append([stock, taxon, round(q, 3), round(z, 3)])
write("simulated_stocks.csv", series)
write("simulated_truth.csv", truth)

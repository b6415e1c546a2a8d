"""The profiles and the taxa in vectorised NumPy and SciPy: a grid of z for each q, shared by all stocks, and a 120 by 120 grid of betas."""
import csv
import json
import sys
from collections import defaultdict

import numpy as np
from scipy import special

HIGHEST = 1.550489
CELLS = 100
Q = (np.arange(CELLS) + 0.5) * HIGHEST / CELLS


def q_of(z, d):
    return 2 * (1 - 0.5**d) * (4.5 - 4 * z) / (5**d * (1 - z) + z - 0.5**d)


def bisect(is_below, low, high):
    for _ in range(45):
        middle = (low + high) / 2
        below = is_below(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return low


def shapes(nodes):
    low = bisect(lambda z: q_of(z, -np.log2(z)) < Q, 0.01, 0.78634)
    high = bisect(lambda z: q_of(z, -np.log2(z)) > Q, 0.78634, 1 - 1e-9)
    z = special.expit(np.linspace(special.logit(low), special.logit(high), nodes, axis=1))[..., None]
    return z, bisect(lambda d: q_of(z, d) > Q[:, None, None], -np.log2(z), 30.0)


def profile(pairs, z, d):
    spawners, recruits = np.array(pairs).T
    residuals = np.log(recruits) + np.log(np.exp(d * np.log(0.5 * spawners.max() / spawners)) * (1 - z) + (z - 0.5**d))
    variances = residuals.var(axis=2).min(axis=1)
    return (variances.min() / variances) ** (len(pairs) / 2)


def taxa(profiles, size=120):
    mean, spread = np.meshgrid((np.arange(size) + 0.5) / size, (np.arange(size) + 0.5) / size)
    alpha, beta = (mean / spread**2).reshape(-1, 1), ((1 - mean) / spread**2).reshape(-1, 1)
    chances = np.diff(special.betainc(alpha, beta, np.linspace(0, 1, CELLS + 1)), axis=1)
    for taxon, own in profiles.items():
        logs = np.log(chances @ np.array(own).T + 1e-300).sum(axis=1)
        predictive = special.softmax(logs) @ chances
        average = predictive @ Q
        below = np.interp(1, np.linspace(0, HIGHEST, CELLS + 1), np.r_[0, predictive.cumsum()])
        yield taxon, {"mean": average, "sd": np.sqrt(predictive @ (Q - average) ** 2), "p_depensation": below}


def run(path, nodes):
    stocks, profiles = defaultdict(list), defaultdict(list)
    with open(path) as file:
        for row in csv.DictReader(file):
            stocks[row["taxon"], row["stock"]].append((float(row["spawners"]), float(row["recruits"])))
    grid = shapes(nodes)
    for (taxon, _), pairs in stocks.items():
        profiles[taxon].append(profile(pairs, *grid))
    return stocks, profiles


if __name__ == "__main__":
    print(json.dumps(dict(taxa(run(sys.argv[1], int(sys.argv[2]))[1]))))

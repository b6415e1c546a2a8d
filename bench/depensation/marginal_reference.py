#!/usr/bin/python3
"""The marginal method for Beverton-Holt curves and independent errors, by brute force on fixed grids.

It shares no code or grid with the program. Usage: marginal_reference.py STOCKS.csv [NODES_OF_Z]
"""
import csv
import sys
from collections import defaultdict

import numpy as np
from scipy.special import betainc, expit, softmax

HIGHEST_Q = 1.550489
CELLS = 100
BETA_STEPS = 60
NORMAL_STEPS = 24


def midpoints(low, high, count):
    return low + (np.arange(count) + 0.5) * (high - low) / count


def recruits(s, z, d):
    return z * (1 - 0.5**d) / ((0.5 / s) ** d * (1 - z) + z - 0.5**d)


def q_of(z, d):
    return recruits(0.1, z, d) / recruits(0.1, z, 1)


def least_d(z):
    return np.log(z) / np.log(0.5)


def shapes(qs, nodes):
    """Logit z and d, by q and node. The nodes are evenly spread over the range of logit z that q allows."""
    scan = np.linspace(-6, np.log(1e9), 50_000)
    highest = q_of(expit(scan), least_d(expit(scan)))
    logits = np.array([midpoints(*scan[highest > q][[0, -1]], nodes) for q in qs])
    z = expit(logits)
    low, high = least_d(z), np.full(z.shape, 30.0)
    for _ in range(45):
        middle = (low + high) / 2
        too_small = q_of(z, middle) > qs[:, None]
        low, high = np.where(too_small, middle, low), np.where(too_small, high, middle)
    return logits, low


def likelihood(pairs, z, d):
    """By q and node, with ln R* and ln sigma integrated out."""
    spawners, recruited = np.array(pairs).T
    residuals = np.log(recruited / recruits(spawners / spawners.max(), z[..., None], d[..., None]))
    return softmax(-(len(pairs) - 1) / 2 * np.log(residuals.var(axis=-1)))


def predictive(likelihoods, logits):
    """The chance of each cell of q for another stock, from likelihoods by stock, q and node."""
    mean, spread = (axis.reshape(-1, 1) for axis in np.meshgrid(*[midpoints(0, 1, BETA_STEPS)] * 2))
    chances = np.diff(betainc(mean / spread**2, (1 - mean) / spread**2, np.linspace(0, 1, CELLS + 1)))
    log_likelihoods = []
    for m in midpoints(-1, 6, NORMAL_STEPS):
        for t in np.exp(midpoints(np.log(0.15), np.log(4), NORMAL_STEPS)):
            prior = softmax(-0.5 * ((logits - m) / t) ** 2, axis=1)
            by_q = np.einsum("sqz,qz->sq", likelihoods, prior) + 1e-100
            log_likelihoods.append(np.log(np.maximum(by_q @ chances.T, 1e-300)).sum(axis=0))
    return softmax(np.array(log_likelihoods)).sum(axis=0) @ chances


def read(path):
    taxa = defaultdict(lambda: defaultdict(list))
    with open(path) as file:
        for row in csv.DictReader(file):
            if not row.get("new"):
                taxa[row["taxon"]][row["stock"]].append((float(row["spawners"]), float(row["recruits"])))
    return taxa


def main(path, nodes=200):
    qs = midpoints(0, HIGHEST_Q, CELLS)
    logits, d = shapes(qs, int(nodes))
    print("taxon,mean,sd,p_depensation")
    for taxon, stocks in sorted(read(path).items()):
        chances = predictive(np.array([likelihood(pairs, expit(logits), d) for pairs in stocks.values()]), logits)
        mean = chances @ qs
        below = np.interp(1, np.linspace(0, HIGHEST_Q, CELLS + 1)[1:], chances.cumsum())
        print(f"{taxon},{mean:.4f},{np.sqrt(chances @ (qs - mean) ** 2):.4f},{below:.4f}")


if __name__ == "__main__":
    main(*sys.argv[1:])

"""The coho log likelihood in vectorised NumPy and SciPy, with 48 Gauss-Legendre nodes in each piece of an area."""
import csv

import numpy as np
from scipy import linalg, special

NATAL = 47.0
NODES, WEIGHTS = np.polynomial.legendre.leggauss(48)


class Cohort:
    def __init__(self, folder, cohort):
        def read(name):
            with open(folder / f"{name}.csv") as file:
                return [row for row in csv.DictReader(file) if row.get("cohort", cohort) == cohort]

        areas = read("areas")
        names = [area["area"] for area in areas]
        self.edges = np.array([float(area["south"]) for area in areas] + [float(areas[-1]["north"])])
        self.is_us = np.array([area["fleet"] == "us" for area in areas])
        self.released = float(read("releases")[0]["released"])
        self.effort, self.recoveries = np.zeros((2, 16, len(areas)))
        for name in ("effort", "recoveries"):
            for row in read(name):
                getattr(self, name)[int(row["week"]) - 1, names.index(row["area"])] = float(row[name])

    def movement(self, timing, precision):
        weeks = np.arange(1, 17)[:, None, None, None]
        beta = 1 + 200 * precision * special.expit(4.6 - weeks**2 / 16)
        home = np.searchsorted(self.edges, NATAL) - 1
        moves = np.zeros((16, len(self.is_us), len(self.is_us)))
        for areas, ends in ((np.arange(home, -1, -1), self.edges[home::-1]), (np.arange(home, len(self.is_us)), self.edges[home + 1:])):
            distances = np.abs(np.r_[NATAL, ends] - NATAL)
            p = distances / distances[-1]
            positions = p[:-1, None] + np.diff(p)[:, None] * (NODES + 1) / 2
            mu = np.minimum((positions[None, :, :, None] + 0.01) * special.expit(4.6 - 0.01 * timing * weeks), 0.9999)
            below = np.einsum("tane,n->tae", special.betainc(mu * beta / (1 - mu), beta, p[1:-1]), WEIGHTS / 2)
            chances = np.diff(below, axis=2, prepend=0, append=1)
            chances[:, 0] *= distances[1] / np.diff(self.edges)[home]
            moves[:, areas[None, :], areas[:, None]] += chances
        return moves

    def log_likelihood(self, survival, alpha, q_us, q_canada, timing, precision):
        line = (self.edges - self.edges[0]) / (self.edges[-1] - self.edges[0])
        mean = expected = self.released * survival / 100 * np.diff(special.betainc(alpha, 2, line))
        harvest = 1 - np.exp(-2e-5 * np.where(self.is_us, q_us, q_canada) * self.effort / np.diff(self.edges))
        harvest[-1] = 1
        covariance, surviving, total = np.zeros((len(mean), len(mean))), 1, 0
        for moves, h, seen in zip(self.movement(timing, precision), harvest, self.recoveries):
            step = moves * surviving
            covariance = step @ (covariance - np.diag(expected)) @ step.T + np.diag(step @ expected)
            mean, expected, surviving = step @ mean, step @ expected, 1 - h
            root = np.linalg.cholesky(covariance * np.outer(h, h) + np.diag(expected * h * (1 - h) + 1))
            solved = linalg.solve_triangular(root, np.c_[seen - h * mean, h[:, None] * covariance], lower=True, check_finite=False)
            total -= np.log(np.diag(root)).sum() + (solved[:, 0] @ solved[:, 0] + len(h) * np.log(2 * np.pi)) / 2
            mean, covariance = mean + solved[:, 1:].T @ solved[:, 0], covariance - solved[:, 1:].T @ solved[:, 1:]
        return total

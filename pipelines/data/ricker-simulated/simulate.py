"""Writes simulated_broods.csv: 30 simulated brood years of one salmon stock with Ricker recruitment."""
import math
import random
from pathlib import Path

LOG_ALPHA = 1.5
BETA = 1 / 40_000
SIGMA = 0.45
AGE_AT_RETURN = 4
YEARS = range(1990, 2020)

random.seed(1954)
runs = [random.uniform(30_000, 90_000) for _ in range(AGE_AT_RETURN)]
lines = ["year,spawners,recruits"]
for year in YEARS:
    harvest_rate = random.uniform(0.15, 0.8)
    spawners = runs.pop(0) * (1 - harvest_rate)
    recruits = spawners * math.exp(LOG_ALPHA - BETA * spawners + random.gauss(0, SIGMA))
    runs.append(recruits)
    lines.append(f"{year},{spawners:.0f},{recruits:.0f}")

Path(__file__).with_name("simulated_broods.csv").write_text("\n".join(lines) + "\n")

#!/usr/bin/env python3
"""Writes the simulated counts of six sparsely surveyed streams, with two weirs, goals, and the truth behind them.

Fish arrive by a normal curve and live exactly 14 days, and counts have gamma errors. Neither is quite what the model
assumes. Every fish is seen, apart from a yearly error in efficiency.
"""
import csv
import math
import random
from datetime import date, timedelta
from pathlib import Path
from statistics import NormalDist

LIFE = 14
YEARS = range(2012, 2024)
STREAMS = ["Alder Creek", "Birch Creek", "Cedar River", "Hemlock Creek", "Spruce River", "Willow Creek"]
WEIRS = {("Cedar River", "pink"): range(2016, 2024), ("Spruce River", "chum"): range(2018, 2024)}
USUAL_DAY = {"chum": 205, "pink": 222}
USUAL_SIZE = {"chum": 3_000, "pink": 20_000}
ODD_OVER_EVEN = 3
SURVEYS_A_YEAR = [0, 1, 1, 2, 2, 3, 3, 4, 5, 7]

draw = random.Random(2026)


def write(name, header, rows):
    with open(Path(__file__).with_name(name), "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def survey(year, usual_day, arrival, visible):
    """One year's dates and counts. Surveys are planned about the stream's usual timing, a week or more apart."""
    weeks = sorted(draw.sample(range(-3, 4), draw.choice(SURVEYS_A_YEAR)))
    peak = visible * (2 * arrival.cdf(arrival.mean + LIFE / 2) - 1)
    scale = 0.1 * peak
    for week in weeks:
        day = round(usual_day + LIFE / 2) + 7 * week + draw.randint(-2, 2)
        expected = visible * (arrival.cdf(day) - arrival.cdf(day - LIFE))
        yield date(year, 1, 1) + timedelta(day - 1), round(draw.gammavariate(expected / scale, scale))


counts, totals, goals, truth = [], [], [], []
for species in USUAL_DAY:
    year_shift = {year: draw.gauss(0, 4) for year in YEARS}
    year_factor = {year: draw.lognormvariate(0, 0.4) for year in YEARS}
    for name in STREAMS:
        stream = f"Simulated {name}"
        usual_day = draw.gauss(USUAL_DAY[species], 6)
        usual_size = draw.lognormvariate(math.log(USUAL_SIZE[species]), 0.9)
        goals.append([stream, species, LIFE, int(float(f"{0.7 * usual_size:.2g}"))])
        for year in YEARS:
            line = ODD_OVER_EVEN if species == "pink" and year % 2 else 1
            escapement = round(usual_size * line * year_factor[year] * draw.lognormvariate(0, 0.5))
            arrival = NormalDist(draw.gauss(usual_day + year_shift[year], 4), draw.lognormvariate(2.45, 0.15))
            visible = escapement * draw.lognormvariate(0, 0.2)
            counts += [[stream, species, year, *row] for row in survey(year, usual_day, arrival, visible)]
            truth.append([stream, species, year, escapement])
            if year in WEIRS.get((name, species), []):
                totals.append([stream, species, year, round(escapement * draw.lognormvariate(0, 0.05)), 0.05])

write("simulated_streams.csv", ["stream", "species", "year", "date", "count"], counts)
write("simulated_totals.csv", ["stream", "species", "year", "total", "cv"], totals)
write("simulated_values.csv", ["stream", "species", "stream_life", "goal"], goals)
write("simulated_streams_truth.csv", ["stream", "species", "year", "escapement"], truth)

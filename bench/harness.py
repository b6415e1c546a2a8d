"""Timing of whole processes, and the reporting of ratios against goals."""
import contextlib
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED_DATA = Path(os.environ.get("PIPELINE_TEST_DATA", ROOT.parent / "shared" / "data"))
missed = []


@dataclass
class Timing:
    wall: float
    cpu: float
    megabytes: float
    output: str

    def stage_seconds(self, stage):
        return next(s["seconds"] for s in json.loads(self.output)["stages"] if s["id"] == stage)


@contextlib.contextmanager
def scratch():
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def timed(*command, cwd=None, allow=(0,)):
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen([str(part) for part in command], stdout=output, stderr=errors, cwd=cwd)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in allow:
            sys.exit(f"{command[0]} failed:\n{errors.read()}")
        return Timing(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read())


def pipeline(*arguments, **options):
    return timed(ROOT / "pipeline", *arguments, **options)


def table(store, name):
    """A table of the latest run, as rows of text."""
    return list(csv.DictReader(pipeline("show", "latest", name, "--format", "csv", "--store", store).output.splitlines()))


def alternate(repeats, *sides):
    """Runs the sides in turn, so that a busy spell slows them all, and returns each side's results."""
    return zip(*[[side() for side in sides] for _ in range(repeats)])


def median(results, value=lambda timing: timing.wall):
    return statistics.median(value(result) for result in results)


def note(label, text):
    print(f"  {label:<58}{text}")


def goal(label, value, at_least=None, at_most=None):
    met = value >= at_least if at_least is not None else value <= at_most
    target = f"at least {at_least:g}" if at_least is not None else f"at most {at_most:g}"
    note(label, f"{value:.4g}  (goal: {target}; {'met' if met else 'MISSED'})")
    if not met:
        missed.append(label)

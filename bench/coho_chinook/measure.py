"""Eleven real cohorts of Chinook, from tables or records to plans: the gates, and the fit to each cohort's totals."""
import json
import shutil
from pathlib import Path

from harness import SHARED_DATA, goal, note, pipeline, table

DATA = SHARED_DATA / "chinook"
FAILED_A_GATE = 3

# What the pipeline needs in addition to start from the Pacific Salmon Commission's records.
RECORD_STAGES = """
  recovered: { uses: ingest, with: { file: records/recoveries.csv } }
  released: { uses: ingest, with: { file: records/releases.csv } }
  places: { uses: ingest, with: { file: records/locations.csv } }
  rmis:
    uses: coho.rmis
    needs: { recoveries: recovered, releases: released, locations: places }
    with:
      natal_area: COL
      season_start: 05-01
      weeks: 22
      areas: { SOR: SOR, NOR: NOR, COL: COL, WAC: WAC, SWVI: SWVI, NWVI: NWVI, CBC: CBC }
"""


def from_records(text):
    """The records give the sampled shares, so the setting goes."""
    text = text.replace("releases: releases,", "releases: rmis,")
    text = text.replace("recoveries: recoveries }", "recoveries: rmis }")
    return text.replace(", sampled_share: 0.25", "") + RECORD_STAGES


def worst_miss_percent(store, stage):
    rows = [row for row in table(store, f"{stage}.totals") if row["part"] != "at_sea"]
    return max(100 * abs(float(row["expected"]) / float(row["recoveries"]) - 1) for row in rows)


def fit(folder, label, tables, text):
    shutil.copytree(DATA / tables, folder / "tables")
    shutil.copytree(DATA / "psc", folder / "records")
    (folder / "pipeline.yaml").write_text(text)
    store = folder / "store"
    run = pipeline("run", folder / "pipeline.yaml", "--json", "--store", store, allow=(0, FAILED_A_GATE))

    findings = [finding for stage in json.loads(run.output)["stages"] for finding in stage.get("findings", [])]
    warnings = sorted({finding["code"] for finding in findings if finding["severity"] == "warning"})
    note(label, f"{run.cpu:.0f} s of CPU; warnings: {', '.join(warnings)}")
    goal("  gates failed", sum(finding["severity"] == "failure" for finding in findings), at_most=0)
    goal("  worst total, each cohort alone, % out", worst_miss_percent(store, "separate"), at_most=15)
    goal("  worst total, at the posterior medians, % out", worst_miss_percent(store, "pooled"), at_most=15)


def measure(folder):
    text = Path(__file__).with_name("tables.yaml").read_text()
    fit(folder / "seasonal", "seasonal tables", "seasonal", text)
    fit(folder / "weekly", "weekly tables", "weekly", text)
    fit(folder / "records", "weekly, from records", "weekly", from_records(text))

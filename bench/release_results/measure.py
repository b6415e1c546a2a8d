"""Every starter of release 1 at its full size, run by that release and by today's program."""
import json

import releases
from harness import ROOT, SHARED_DATA, goal, note, timed

# The calibration's own 200 replicates take hours, and each replicate runs the same code.
FEW_REPLICATES = [f"{stage}.replicates=4" for stage in ("ssra", "escapement", "coho", "depensation")]

# The tables that docs/upgrading.md lists as changed, by kind of stage. tests/Releases holds their other columns.
CORRECTED = {("ssra.advice", "estimates"), ("gather", "estimates"), ("gather", "groups")}


def overrides(starter):
    if starter == "calibration":
        return FEW_REPLICATES
    if starter not in ("sedar28", "vermilion"):
        return []

    files = {"landings": "removals", "index": "indices", "biology": "at_age"}
    return [f"{stage}.file={SHARED_DATA / 'ssra' / starter / name}.csv" for stage, name in files.items()]


def run(launcher, pipeline, store):
    flags = releases.flags(*overrides(pipeline.stem))
    return json.loads(timed(launcher, "run", pipeline, *flags, "--json", "--store", store).output)


def table_hashes(manifest):
    return {
        (stage["id"], stage["uses"], artifact["table"]): artifact["content_hash"]
        for stage in manifest["stages"]
        for artifact in stage["artifacts"]
    }


def measure(folder):
    released = releases.launcher()
    unexplained = 0
    for pipeline in sorted((releases.FOLDER / "pipelines").glob("*.yaml")):
        # The release's store is kept with its build, so its side is computed only once.
        before = run(released, pipeline, releases.FOLDER / ".pipeline")
        after = run(ROOT / "pipeline", pipeline, folder)
        if before["result_hash"] == after["result_hash"]:
            note(pipeline.name, f"the same result_hash, {after['result_hash'][:12]}")
            continue

        current = table_hashes(after)
        changed = [table for table, content in table_hashes(before).items() if current.get(table) != content]
        unexplained += sum((uses, table) not in CORRECTED for _, uses, table in changed)
        note(pipeline.name, "the same but for " + ", ".join(f"{stage}.{table}" for stage, _, table in changed))
    goal("tables changed, other than those listed as corrected", unexplained, at_most=0)

"""Our reading of Parquet against DuckDB's, over each type, encoding, compression and version of page."""
import os
import re

from harness import ROOT, goal, note, timed


def measure(folder):
    timed("dotnet", "run", "--project", ROOT / "bench" / "parquet", "--", folder)
    os.environ["PIPELINE_TEST_PARQUET"] = str(folder)
    test = ["-method", "*.Arrows_files_are_read_as_DuckDB_reads_them", "-showLiveOutput"]
    output = timed("dotnet", "run", "--project", ROOT / "tests", "--", *test, allow=(0, 1)).output

    def total(words):
        return sum(int(count) for count in re.findall(rf"(\d+) {words}", output))

    note("columns that DuckDB reads only in plain form", total("by their plain form"))
    goal("columns compared", total("columns compared"), at_least=3000)
    goal("columns that differ", total("differ"), at_most=0)

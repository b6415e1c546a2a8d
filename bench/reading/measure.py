"""Reading and storing a table of 100,000 rows and of a million, saved as a German spreadsheet saves it."""
import datetime

from harness import alternate, goal, median, note, pipeline


def measure(folder):
    def run(rows):
        days = [datetime.date(1990, 1, 1) + datetime.timedelta(day) for day in range(10_000)]
        with (folder / f"{rows}.csv").open("w") as file:
            file.write("stream;date;count;weight\n")
            file.writelines(f"Creek {i % 97};{days[i % 10_000]:%d.%m.%Y};{i * 7 % 90_000};{i % 1000},25\n" for i in range(rows))
        (folder / f"{rows}.yaml").write_text(f"stages: {{ rows: {{ uses: ingest, with: {{ file: {rows}.csv }} }} }}")
        return lambda: pipeline("run", folder / f"{rows}.yaml", "--no-cache", "--store", folder / "store")

    small, large = alternate(3, run(100_000), run(1_000_000))
    note("a million rows", f"{median(large):.1f} s and {median(large, lambda timing: timing.megabytes):.0f} MB")
    goal("time for ten times the rows", median(large) / median(small), at_most=12)
    goal("memory for ten times the rows", median(large, lambda timing: timing.megabytes) / median(small, lambda timing: timing.megabytes), at_most=12)

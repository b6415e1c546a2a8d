"""The two real stocks at their full settings, which are too long for the tests."""
from harness import SHARED_DATA, goal, note, pipeline, table


def measure(folder):
    for stock in ("sedar28", "vermilion"):
        files = {"landings": "removals", "index": "indices", "biology": "at_age"}
        flags = [part for stage, name in files.items() for part in ("--set", f"{stage}.file={SHARED_DATA / 'ssra' / stock / name}.csv")]
        note(stock, f"{pipeline('run', f'{stock}.yaml', *flags, '--store', folder).wall:.0f} s")
        goal(f"{stock}: least ESS", min(float(row["ess"]) for row in table(folder, "posterior") if row["ess"]), at_least=1000)

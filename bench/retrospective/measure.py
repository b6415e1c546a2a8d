"""A five-year retrospective of sedar17, in fits."""
from harness import alternate, goal, median, note, pipeline


def measure(folder):
    def run(*more):
        return lambda: pipeline("run", "ssra-retrospective.yaml", *more, "--no-cache", "--json", "--store", folder / "store")

    one, whole = alternate(3, run("--until", "posterior"), run())
    note("one fit, and that fit with its five peels", f"{median(one):.1f} s and {median(whole):.1f} s")
    goal("cost in fits", median(whole) / median(one), at_most=6)

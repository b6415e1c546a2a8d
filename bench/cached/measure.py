"""A wholly cached run of sedar17, against Snakemake on a cached chain of eight steps."""
from harness import alternate, goal, median, note, pipeline, timed

STEPS = 8


def measure(folder):
    rules = [f'rule step{i}:\n    input: "{i - 1}.txt"\n    output: "{i}.txt"\n    shell: "cp {{input}} {{output}}"\n' for i in range(STEPS, 0, -1)]
    (folder / "Snakefile").write_text("\n".join(rules))
    (folder / "0.txt").write_text("data\n")

    sides = (lambda: timed("snakemake", "--cores", 2, cwd=folder), lambda: pipeline("run", "sedar17.yaml", "--store", folder / "store"))
    for fill_the_cache in sides:
        fill_the_cache()
    theirs, ours = alternate(15, *sides)
    note("Snakemake", f"{median(theirs):.3f} s")
    note("./pipeline run sedar17.yaml", f"{median(ours):.3f} s")
    goal("share of Snakemake's time", median(ours) / median(theirs), at_most=0.5)

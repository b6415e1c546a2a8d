"""Release 1's program, built from this repository's history, for comparisons with today's."""
from harness import ROOT, timed

COMMIT = "1cf6ff1"
FOLDER = (ROOT / "build" / "releases" / COMMIT).resolve()


def launcher():
    """The release's launcher, already built. The clone is kept, so only the first call is slow."""
    if not FOLDER.exists():
        timed("git", "clone", "--quiet", "--no-checkout", ROOT, FOLDER)
        timed("git", "checkout", "--quiet", COMMIT, cwd=FOLDER)
    timed(FOLDER / "pipeline", "--version")
    return FOLDER / "pipeline"


def flags(*overrides):
    return [part for override in overrides for part in ("--set", override)]

"""Runs a user's script as Python itself would, and notes its packages and warnings for the manifest."""
import atexit
import os
import random
import runpy
import sys
import warnings

NOTES = os.environ["PIPELINE_NOTES"]
MAIN_PROCESS = os.getpid()

# These concern the script's future or its housekeeping, and not its results.
HARMLESS = (DeprecationWarning, PendingDeprecationWarning, FutureWarning, ResourceWarning)


def note(*fields):
    with open(NOTES, "a", encoding="utf-8", errors="replace") as notes:
        notes.write("\t".join(" ".join(str(field).split()) for field in fields) + "\n")


def version_of(name, module):
    version = vars(module).get("__version__")
    if isinstance(version, str):
        return version
    try:
        from importlib import metadata
        return metadata.version(name)
    except Exception:
        return "unknown"


def is_installed(module):
    path = getattr(module, "__file__", None) or ""
    return "site-packages" in path or "dist-packages" in path


def note_packages():
    if os.getpid() != MAIN_PROCESS:
        return
    for name, module in list(sys.modules.items()):
        if "." not in name and not name.startswith("_") and is_installed(module):
            note("package", name, version_of(name, module))


def show_and_note(message, category, *place, show=warnings.showwarning):
    if not issubclass(category, HARMLESS):
        note("warning", message)
    show(message, category, *place)


if __name__ == "__main__":
    atexit.register(note_packages)
    warnings.showwarning = show_and_note
    random.seed(int(os.environ["PIPELINE_SEED"]))

    sys.argv = sys.argv[1:]
    sys.path[0] = os.path.dirname(os.path.abspath(sys.argv[0]))
    runpy.run_path(sys.argv[0], run_name="__main__")

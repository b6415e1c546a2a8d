"""The linux-arm64 build under qemu-user, whose result hashes must be those of this machine's build."""
import json
import shutil
import sys
from pathlib import Path

from harness import ROOT, SHARED_DATA, goal, note, pipeline, timed
from releases import flags

BUILD = ROOT / "build" / "arm64"
PROGRAM = BUILD / "app" / "pipeline"
OPENSSL = BUILD / "openssl"
SMALL_FORMS = ROOT / "tests" / "Support" / "small-forms.txt"
SHARED_PREFIX = "shared:"

# Debian's cross packages put arm64's C and C++ libraries here.
SYSTEM = Path("/usr/aarch64-linux-gnu")


def fetch_openssl():
    """.NET hashes with OpenSSL, which has no cross package. This unpacks arm64's, and changes nothing in the system."""
    if OPENSSL.exists():
        return

    state = BUILD / "apt"
    (state / "lists" / "partial").mkdir(parents=True, exist_ok=True)
    options = ["APT::Architecture=arm64", "APT::Architectures=arm64", f"Dir::State::Lists={state / 'lists'}"]
    apt = ["apt-get", *(f"--option={option}" for option in [*options, f"Dir::Cache={state}"])]
    timed(*apt, "update")
    timed(*apt, "download", "libssl3:arm64", cwd=state)
    timed("dpkg-deb", "--extract", next(state.glob("libssl3_*.deb")), OPENSSL)


def publish():
    # Code that is compiled ahead of time spares the emulator most of the JIT's work.
    properties = [f"-p:ArtifactsPath={BUILD}", "-p:PublishReadyToRun=true", "-p:RunAnalyzers=false"]
    runtime = ["--runtime", "linux-arm64", "--self-contained"]
    timed("dotnet", "publish", ROOT / "src" / "Host", *runtime, "--output", PROGRAM.parent, *properties)


def emulated(*arguments, **options):
    libraries = OPENSSL / "usr" / "lib" / "aarch64-linux-gnu"
    variables = ["-E", f"LD_LIBRARY_PATH={libraries}", "-E", "DOTNET_EnableWriteXorExecute=0"]
    return timed("qemu-aarch64", "-L", SYSTEM, *variables, PROGRAM, *arguments, **options)


def small_form(starter):
    lines = [line.split() for line in SMALL_FORMS.read_text().splitlines()]
    words = [word for line in lines if line[:1] == [starter] for word in line[1:]]
    if not words:
        sys.exit(f"Add a line for '{starter}' to {SMALL_FORMS}.")
    return words


def prepare(starter, folder):
    """Copies a starter and its data into a folder, and returns the arguments that run its small form."""
    pipeline("init", starter, folder)
    overrides = []
    for word in small_form(starter):
        if word.startswith(SHARED_PREFIX):
            shutil.copytree(SHARED_DATA / word.removeprefix(SHARED_PREFIX), folder / "data" / starter)
        else:
            overrides.append(word)
    return [f"{starter}.yaml", *flags(*overrides)]


def has_same_result(folder, arguments):
    native = pipeline("run", *arguments, "--json", "--store", "native", cwd=folder)
    arm = emulated("run", *arguments, "--json", cwd=folder)
    expected = json.loads(native.output)["result_hash"]
    found = json.loads(arm.output)["result_hash"]
    verdict = "the same result_hash" if found == expected else "A DIFFERENT result_hash"
    note(folder.name, f"{verdict}, {found[:12]}, in {arm.wall:.0f} s")
    return found == expected


def hand_over(folder):
    """Any command that fails ends the benchmark."""
    emulated("keygen", "--out", "agency", cwd=folder)
    emulated("sign", "latest", "--key", "agency.pem", cwd=folder)
    emulated("export", "latest", "--out", "run.zip", cwd=folder)
    pipeline("import", "run.zip", "--store", "auditor", cwd=folder)
    pipeline("verify", "latest", "--key", "agency.pub.pem", "--store", "auditor", cwd=folder)
    pipeline("reproduce", "latest", "--store", "auditor", cwd=folder)
    note(f"{folder.name}, signed and exported on arm64", "is verified and reproduced here")


def measure(folder):
    if not shutil.which("qemu-aarch64") or not (SYSTEM / "lib" / "libstdc++.so.6").exists():
        sys.exit("Install Debian's qemu-user, libc6-arm64-cross and libstdc++6-arm64-cross.")
    fetch_openssl()
    publish()

    # A starter that runs a script promises no bits.
    files = (ROOT / "pipelines").glob("*.yaml")
    starters = sorted(path.stem for path in files if "uses: script" not in path.read_text())
    runs = {starter: prepare(starter, folder / starter) for starter in starters}
    shutil.copytree(ROOT / "tests" / "Platforms" / "race", folder / "race")
    runs["race"] = ["pipeline.yaml", "--threads", "8"]

    different = [name for name, arguments in runs.items() if not has_same_result(folder / name, arguments)]
    hand_over(folder / "sedar17")
    goal("pipelines whose results differ", len(different), at_most=0)

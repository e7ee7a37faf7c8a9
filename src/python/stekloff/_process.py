"""Finds the program, runs it, and leaves none of its ranks behind."""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

from ._errors import StekloffError

# Where scripts/build leaves the program, if this package is used from its checkout.
IN_CHECKOUT = Path(__file__).resolve().parent.parent.parent.parent / "artifacts/stekloff/stekloff"

# Open MPI refuses root, as a container's user often is, and more ranks than cores. The program explains its own status.
LAUNCH_DEFAULTS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_orte_execute_quiet": "1",
}

# In seconds: how long the ranks get to end in good order before they are killed, and the pause between looks at them.
GRACE, BETWEEN_LOOKS = 2.0, 0.02


def command_for(program: str | os.PathLike[str] | None, ranks: int) -> list[str]:
    named = program or os.environ.get("STEKLOFF")
    found = shutil.which(os.fspath(named)) if named else shutil.which("stekloff") or shutil.which(str(IN_CHECKOUT))
    if not found:
        raise StekloffError(
            f"The program {named or 'stekloff'} was not found. Build it with scripts/build, and put its folder on the "
            "PATH or set STEKLOFF to it."
        )
    launcher = shlex.split(os.environ.get("STEKLOFF_LAUNCHER") or "mpiexec")
    if ranks > 1 and not shutil.which(launcher[0]):
        raise StekloffError(f"{launcher[0]} was not found. Put it on the PATH, set STEKLOFF_LAUNCHER, or use ranks=1.")
    return [*([*launcher, "-n", str(ranks)] if ranks > 1 else []), os.path.abspath(found)]


def run(command: list[str], *, shows_progress: bool) -> tuple[int, list[str]]:
    """Gives the exit status and the lines of standard error. Any exception, such as Ctrl-C's, stops the ranks."""
    lines = []
    # A session of its own keeps the terminal's Ctrl-C from mpiexec, which on a second signal abandons its ranks.
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        env={**LAUNCH_DEFAULTS, **os.environ},
        start_new_session=True,
    ) as process:
        try:
            for line in process.stderr or ():
                lines.append(line.rstrip())
                if shows_progress:
                    print(lines[-1], file=sys.stderr, flush=True)
            return process.wait(), lines
        except BaseException:
            stop(process)
            raise


def stop(process: subprocess.Popen[str]) -> None:
    family = family_of(process.pid)
    try:
        process.terminate()
        wait_for(family)
    finally:
        # A second Ctrl-C only cuts the wait short.
        for pid in filter(is_running, family):
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        process.wait()
        wait_for(family)


def wait_for(pids: list[int]) -> None:
    deadline = time.monotonic() + GRACE
    while any(map(is_running, pids)) and time.monotonic() < deadline:
        time.sleep(BETWEEN_LOOKS)


def family_of(ancestor: int) -> list[int]:
    """A process and all that descend from it. Launchers give their ranks process groups of their own."""
    parents = {int(entry.name): status_of(int(entry.name))[1:2] for entry in Path("/proc").glob("[0-9]*")}
    family = [ancestor]
    for member in family:
        family.extend(pid for pid, parent in parents.items() if parent == [str(member)])
    return family


def is_running(pid: int) -> bool:
    return status_of(pid)[:1] not in ([], ["Z"])


def status_of(pid: int) -> list[str]:
    """Its state, its parent and so on, or nothing once it has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text(errors="replace").rpartition(")")[2].split()
    except OSError:
        return []

"""Installs conda-forge's DOLFINx, and runs the peer scripts with it. It needs nothing beyond the standard library."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Literal

from measure import SCRATCH, Sample, Unfinished, run
from peer_setup import PEERS

# PETSc is built for one type of scalar, so each has an environment.
Scalars = Literal["complex", "real"]

# They take some gigabytes, so all checkouts share them. Remove the folder to get newer versions.
FOLDER = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "stekloff/conda"

# The installer takes the newest on offer; this is the oldest whose API the scripts fit. The BLAS is the program's own.
PACKAGES = ("fenics-dolfinx>=0.10", "libblas=*=*openblas")

# The packages that decide the peer's speed, with the names to show.
SHOWN = {"fenics-dolfinx": "DOLFINx", "petsc": "PETSc", "mumps-mpi": "MUMPS", "openmpi": "Open MPI", "mpich": "MPICH"}

# One thread for each rank, and no search for networks by Open MPI, as the program arranges for itself.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "OMPI_MCA_pml": "ob1"}

_why_missing: dict[Scalars, str] = {}


def prefix(scalars: Scalars) -> Path:
    return FOLDER / f"dolfinx-{scalars}"


def is_installed(scalars: Scalars) -> bool:
    return (prefix(scalars) / "complete").exists()


def install(scalars: Scalars) -> None:
    """A failure is kept as the reason to skip DOLFINx, since the other rows do not need it."""
    if is_installed(scalars):
        return
    installer = shutil.which("micromamba") or shutil.which("conda")
    if not installer:
        _why_missing[scalars] = "it needs micromamba or conda"
        return
    print(f"Installing DOLFINx with {scalars} scalars from conda-forge", file=sys.stderr, flush=True)
    shutil.rmtree(prefix(scalars), ignore_errors=True)
    create = [installer, "create", "--yes", "--prefix", str(prefix(scalars))]
    wanted = ["--override-channels", "--channel", "conda-forge", *PACKAGES, f"petsc=*=*{scalars}*"]
    # Its --quiet would also hide why it failed.
    if subprocess.run([*create, *wanted], stdout=subprocess.DEVNULL, check=False).returncode == 0:
        (prefix(scalars) / "complete").touch()
    else:
        _why_missing[scalars] = f"{Path(installer).name} could not install it"


def version(scalars: Scalars) -> str:
    if not is_installed(scalars):
        return f"DOLFINx with {scalars} scalars is skipped, as {_why_missing[scalars]}"
    records = [json.loads(path.read_text()) for path in (prefix(scalars) / "conda-meta").glob("*.json")]
    versions = {record["name"]: record["version"] for record in records}
    dolfinx, *libraries = (f"{label} {versions[name]}" for name, label in SHOWN.items() if name in versions)
    return f"{dolfinx} with {scalars} scalars ({', '.join(libraries)})"


def solve(script: str, task: dict, ranks: int, scalars: Scalars = "complex", limit: float | None = None) -> Sample:
    """A script compiles its forms on its first run, so callers do not count that one."""
    if not is_installed(scalars):
        raise Unfinished(f"skipped, as {_why_missing[scalars]}")
    (SCRATCH / "dolfinx-task.json").write_text(json.dumps(task))
    programs = prefix(scalars) / "bin"
    # This finds the environment's own mpiexec, and its compiler for the forms.
    path = f"{programs}{os.pathsep}{os.environ['PATH']}"
    # A site's PETSc must not stand in for the environment's.
    petsc = {"PETSC_DIR": str(prefix(scalars)), "SLEPC_DIR": str(prefix(scalars)), "PETSC_ARCH": ""}
    # With -s, nor may the user's own Python packages.
    command = [str(programs / "python"), "-s", str(PEERS / script), "dolfinx-task.json"]
    return run(command, ranks, limit, {"PATH": path, **petsc, **ONE_THREAD})

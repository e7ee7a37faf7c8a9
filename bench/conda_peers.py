"""Installs the peers from conda-forge, and runs their scripts. It needs nothing beyond the standard library."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import SCRATCH, Sample, Unfinished, run
from peer_setup import PEERS

# They take some gigabytes, so all checkouts share them. Remove the folder to get newer versions.
FOLDER = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "stekloff/conda"

CHANNEL = ("--override-channels", "--channel", "conda-forge")

# The BLAS is the program's own.
BLAS = "libblas=*=*openblas"

# The packages that decide a peer's speed, with the names to show. The peers themselves come first.
SHOWN = {
    "fenics-dolfinx": "DOLFINx",
    "bempp-cl": "Bempp-cl",
    "petsc": "PETSc",
    "mumps-mpi": "MUMPS",
    "openmpi": "Open MPI",
    "mpich": "MPICH",
    "numba": "Numba",
}

# One thread for each rank, and no search for networks by Open MPI, as the program arranges for itself.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "OMPI_MCA_pml": "ob1"}


@dataclass(eq=False)
class Peer:
    """An environment. A failure to install it is kept as the reason to skip it, since other rows do not need it."""

    name: str
    packages: tuple[str, ...]
    # A package and the start of its build's name, to be added without the dependencies that it pins.
    unpinned: tuple[str, str] | None = None
    why_missing: str = ""

    @property
    def prefix(self) -> Path:
        return FOLDER / self.name

    @property
    def is_installed(self) -> bool:
        return (self.prefix / "complete").exists()

    def install(self) -> None:
        if self.is_installed:
            return
        installer = shutil.which("micromamba") or shutil.which("conda")
        if not installer:
            self.why_missing = "it needs micromamba or conda"
            return
        print(f"Installing {self.name} from conda-forge", file=sys.stderr, flush=True)
        shutil.rmtree(self.prefix, ignore_errors=True)
        target = ["--yes", "--prefix", str(self.prefix)]
        try:
            # Its --quiet would also hide why it failed.
            subprocess.check_output([installer, "create", *target, *CHANNEL, *self.packages, BLAS])
            if self.unpinned:
                subprocess.check_output([installer, "install", *target, address_of(installer, *self.unpinned)])
            (self.prefix / "complete").touch()
        except (subprocess.CalledProcessError, LookupError):
            self.why_missing = f"{Path(installer).name} could not install it"

    def version(self) -> str:
        if not self.is_installed:
            return f"{self.name} is skipped, as {self.why_missing}"
        records = [json.loads(path.read_text()) for path in (self.prefix / "conda-meta").glob("*.json")]
        versions = {record["name"]: record["version"] for record in records}
        peer, *libraries = (f"{label} {versions[name]}" for name, label in SHOWN.items() if name in versions)
        return f"{peer} in {self.name} ({', '.join(libraries)})"

    def run(
        self, script: str, arguments: list[str], ranks: int | None, limit: float | None = None, **variables: str
    ) -> Sample:
        """A script compiles its kernels on its first run, so callers do not count that one."""
        if not self.is_installed:
            raise Unfinished(f"skipped, as {self.why_missing}")
        # This finds the environment's own mpiexec and compiler. With -s, the user's own Python packages stay out.
        path = f"{self.prefix / 'bin'}{os.pathsep}{os.environ['PATH']}"
        command = [str(self.prefix / "bin/python"), "-s", str(PEERS / script), *arguments]
        return run(command, ranks, limit, {"PATH": path, **variables})


# PETSc is built for one type of scalar. The installer takes the newest; this is the oldest whose API the scripts fit.
COMPLEX_DOLFINX = Peer("dolfinx-complex", ("fenics-dolfinx>=0.10", "petsc=*=*complex*"))
REAL_DOLFINX = Peer("dolfinx-real", ("fenics-dolfinx>=0.10", "petsc=*=*real*"))

# It pins a build of PoCL from 2020, which not every mirror keeps, and its kernels crash under PoCL 7. Debian's serves.
BEMPP = Peer("bempp", ("python=3.10", "scipy", "numba", "meshio", "pyopencl"), ("bempp-cl", "py310"))


def address_of(installer: str, package: str, build: str) -> str:
    """Of the newest such build. The two installers lay out their answers differently."""
    found = json.loads(subprocess.check_output([installer, "search", "--json", *CHANNEL, package]))
    records = [record for record in found.get(package) or found["result"]["pkgs"] if record["build"].startswith(build)]
    newest = sorted(records, key=lambda record: record.get("timestamp", 0))[-1]
    return newest["url"]


def dolfinx(script: str, task: dict, ranks: int, peer: Peer = COMPLEX_DOLFINX, limit: float | None = None) -> Sample:
    (SCRATCH / "dolfinx-task.json").write_text(json.dumps(task))
    # A site's PETSc must not stand in for the environment's.
    petsc = {"PETSC_DIR": str(peer.prefix), "SLEPC_DIR": str(peer.prefix), "PETSC_ARCH": ""}
    return peer.run(script, ["dolfinx-task.json"], ranks, limit, **petsc, **ONE_THREAD)

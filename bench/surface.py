"""Fifty modes of a triangulated sphere on two ranks, beside boundary elements on the same triangles."""

from functools import partial
from pathlib import Path

import numpy as np
from scipy.spatial import ConvexHull

import summary
from conda_peers import BEMPP
from measure import SCRATCH, Outcome, Sample, attempt, judge, median, show, stekloff
from reference import largest_error

VERTICES, MODES, RANKS = 1000, 50, 2
LEAST_GAIN = 5

# The polyhedron's eigenvalues are 0.1% above the sphere's, so errors are measured from a solve to this tolerance.
REFERENCE_TOLERANCE = 3e-4

# The peer gives no error estimate, and nor does direct.
SETTINGS = {
    "`direct` at order 3": {"method": {"name": "direct"}, "element": {"order": 3}},
    "`auto` to 1e-2": {"method": {"tolerance": 1e-2}},
}


def write_sphere(name: str) -> None:
    """Points on a Fibonacci spiral, and their hull's triangles, anticlockwise from outside."""
    steps = np.arange(VERTICES) + 0.5
    heights, angles = 1 - 2 * steps / VERTICES, np.pi * (1 + np.sqrt(5)) * steps
    radii = np.sqrt(1 - heights**2)
    points = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
    faces = [face if np.linalg.det(points[face]) > 0 else face[::-1] for face in ConvexHull(points).simplices]
    rows = [*points.tolist(), *([3, *face.tolist()] for face in faces)]
    body = "".join(" ".join(map(repr, row)) + "\n" for row in rows)
    (SCRATCH / name).write_text(f"OFF\n{VERTICES} {len(faces)} 0\n{body}")


def opencl_drivers() -> str:
    """A list for the peer alone. A driver in the system's own list would be loaded by every mpiexec, and slow it."""
    folder = SCRATCH / "opencl"
    folder.mkdir(exist_ok=True)
    (folder / "pocl.icd").write_text(f"{next(Path('/usr/lib').glob('*/libpocl.so.2'))}\n")
    return str(folder)


def ours(settings: dict) -> Sample:
    case = {"problem": {"type": "steklov"}, "mesh": {"file": "sphere.off"}, "eigenvalues": {"count": MODES}}
    return stekloff({**case, "output": {"modes": True}, **settings}, RANKS)


def compare(repeats: int) -> None:
    work = f"Sphere of {VERTICES:,} vertices, {MODES} modes"
    print(work, flush=True)
    write_sphere("sphere.off")
    exact = ours({"method": {"tolerance": REFERENCE_TOLERANCE}}).eigenvalues

    def error_of(outcome: Outcome) -> float:
        return largest_error(outcome.eigenvalues, exact) if isinstance(outcome, Sample) else np.nan

    script = partial(BEMPP.run, "bempp_peer.py", ["sphere.off", str(MODES)], None, OCL_ICD_VENDORS=opencl_drivers())
    # This compiles the kernels.
    attempt(script)
    peer = attempt(partial(median, script, repeats))
    show("Bempp-cl", peer, f"error {error_of(peer):.0e}")
    for label, settings in SETTINGS.items():
        sample = median(partial(ours, settings), repeats)
        show(label, sample, f"error {error_of(sample):.0e}")
        notes = f"our error {error_of(sample):.0e}"
        if isinstance(peer, Sample):
            notes += f", its error {error_of(peer):.0e}"
            judge("its time over ours", peer.seconds / sample.seconds, LEAST_GAIN)
            judge("its error over ours", error_of(peer) / error_of(sample), 1)
        summary.add(f"{work}, {label}", sample, "Bempp-cl", peer, notes)

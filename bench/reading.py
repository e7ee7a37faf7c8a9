"""The time and memory that a large mesh file takes to read."""

import statistics

import meshes
import summary
from measure import SCRATCH, judge, median, show, stekloff

RANKS = 8


def reading(repeats: int) -> None:
    print("reading and checking a Gmsh text file", flush=True)
    case = {"problem": {"type": "steklov"}, "mesh": {"file": "large.msh"}}
    samples = []
    for cells in (316, 1000):
        meshes.save_gmsh(meshes.box(2, cells, 0, 2**0.5), SCRATCH / "large.msh")
        samples.append(median(lambda: stekloff(case, 1, "check"), repeats))
        show(f"{2 * cells**2:,} triangles", samples[-1])
    judge("seconds for 2 million", samples[1].seconds, 2, at_least=False)
    judge("time for ten times the cells", samples[1].seconds / samples[0].seconds, 12, at_least=False)
    judge("memory for ten times the cells", samples[1].megabytes / samples[0].megabytes, 12, at_least=False)


def in_parts(repeats: int) -> None:
    print(f"reading and checking a Gmsh text file in parts, on {RANKS} ranks", flush=True)
    # A solve of this size would not fit every machine, and check refuses one that does not.
    method = {"name": "multigrid-correction", "refinements": 1}
    case = {"problem": {"type": "steklov"}, "mesh": {"file": "large.msh"}, "method": method}
    samples = []
    for cells in (44, 95):
        meshes.save_gmsh(meshes.box(3, cells, 0, 1), SCRATCH / "large.msh")
        samples.append(median(lambda: stekloff(case, RANKS, "check"), repeats))
        peaks = samples[-1].rank_megabytes
        remark = f"a rank's peak is {min(peaks):.0f} to {max(peaks):.0f} MB"
        show(f"{6 * cells**3:,} tetrahedra", samples[-1], remark)
        summary.add(f"Reading {6 * cells**3:,} tetrahedra on {RANKS} ranks", samples[-1], notes=remark)
    peaks = samples[1].rank_megabytes
    judge("highest peak over the mean", max(peaks) / statistics.mean(peaks), 2, at_least=False)
    judge("time for ten times the cells", samples[1].seconds / samples[0].seconds, 13, at_least=False)

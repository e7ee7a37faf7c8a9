"""The time and memory that a large mesh file takes to read."""

import meshes
import summary
from measure import SCRATCH, Sample, build_helper, judge, median, run, show, stekloff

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
    print("reading, checking and partitioning a Gmsh text file", flush=True)
    command = [build_helper(), "parts", "large.msh"]

    def measure(cells: int, ranks: int) -> Sample:
        sample = median(lambda: run(command, ranks), repeats)
        work = f"{6 * cells**3:,} tetrahedra on {ranks} rank{'s' * (ranks > 1)}"
        peaks = f"a rank's peak: mean {sample.megabytes / ranks:.0f} MB, highest {max(sample.rank_megabytes):.0f} MB"
        show(work, sample, peaks)
        summary.add(f"Reading and partitioning {work}", sample, notes=peaks)
        return sample

    samples = []
    for cells in (44, 95):
        meshes.save_gmsh(meshes.box(3, cells, 0, 1), SCRATCH / "large.msh")
        measure(cells, 1)
        samples.append(measure(cells, RANKS))
    small, large = samples
    judge("highest peak over the mean", max(large.rank_megabytes) / (large.megabytes / RANKS), 2, at_least=False)
    judge("time for ten times the cells", large.seconds / small.seconds, 13, at_least=False)

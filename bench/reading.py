"""How long a large mesh file takes to read."""

import meshes
from measure import SCRATCH, judge, median, show, stekloff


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

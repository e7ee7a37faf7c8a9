"""Times StekloffParallel and its peers on the same meshes, and checks that their eigenvalues agree."""

import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import conda_peers
import meshes
import summary
from measure import (
    LONG_RUN,
    ROOT,
    SCRATCH,
    Outcome,
    Sample,
    Unfinished,
    Wrong,
    attempt,
    judge,
    median_of,
    run,
    show,
    stekloff,
)
from peer_setup import AGREEMENT, PEERS, covering_count

HALF_SIDE = 0.5**0.5
PEER_TOOLS = ("DOLFINx", "FreeFEM", "SciPy")

# The problems that have run so far, which share one plot.
_results: dict[str, dict[str, Sample]] = {}


@dataclass
class Problem:
    make_meshes: Callable[[], tuple[meshes.Mesh, meshes.Mesh]]
    refinements: int
    indices: list[complex]
    speed_target: float


def unstructured() -> tuple[meshes.Mesh, meshes.Mesh]:
    coarse = meshes.from_geometry(ROOT / "bench/two-materials.geo", SCRATCH)
    return coarse, meshes.refine_triangles(coarse, 4)


def square() -> tuple[meshes.Mesh, meshes.Mesh]:
    return meshes.box(2, 64, -HALF_SIDE, HALF_SIDE), meshes.box(2, 1024, -HALF_SIDE, HALF_SIDE)


def cube() -> tuple[meshes.Mesh, meshes.Mesh]:
    return meshes.box(3, 8, 0, 1), meshes.box(3, 64, 0, 1)


PROBLEMS = {
    "square": Problem(square, refinements=4, indices=[4 + 4j], speed_target=20),
    "two-materials": Problem(unstructured, refinements=4, indices=[4 + 4j, 2 + 1j], speed_target=20),
    "cube": Problem(cube, refinements=3, indices=[4 + 4j], speed_target=30),
}


def case_for(problem: Problem, method: str) -> dict:
    return {
        "problem": {
            "type": "scattering",
            "index": {str(tag): f"{n.real}+{n.imag}i" for tag, n in enumerate(problem.indices, 1)},
        },
        "mesh": {"file": "coarse.msh"},
        "eigenvalues": {"count": 4},
        "method": {"name": method, "refinements": problem.refinements},
    }


def prepare_peers(problem: Problem, fine: meshes.Mesh, wanted: list[complex]) -> dict:
    """The peers get the refined mesh ready made, a shift amid the answers, and the least count that covers them."""
    shift = sum(wanted) / len(wanted)
    count = covering_count({**case_for(problem, "direct"), "method": {"name": "direct", "refinements": 1}}, wanted)
    mesh_file = "fine.msh" if fine.dimension == 2 else "fine.mesh"
    meshes.save_arrays(fine, SCRATCH / "fine.npz")
    meshes.save_freefem(fine, SCRATCH / mesh_file)
    task = {"dimension": fine.dimension, "arrays": "fine.npz", "count": count, "shift": [shift.real, shift.imag]}
    task["indices"] = [[n.real, n.imag] for n in problem.indices]
    (SCRATCH / "task.json").write_text(json.dumps(task))
    numbers = {"shift": shift, "index1": problem.indices[0], "index2": problem.indices[-1]}
    (SCRATCH / "task.edp").write_text(
        f'macro DIMENSION {fine.dimension}//\nstring meshFile = "{mesh_file}";\nint count = {count};\n'
        + "".join(f"complex {name} = {z.real:.15f} + {z.imag:.15f}i;\n" for name, z in numbers.items())
        + (PEERS / "freefem_peer.edp").read_text()
    )
    return task


def compile_forms(task: dict, coarse: meshes.Mesh) -> None:
    """The coarse mesh has the same forms, and costs next to nothing. A failure shows in the timed runs."""
    meshes.save_arrays(coarse, SCRATCH / "coarse.npz")
    attempt(partial(conda_peers.dolfinx, "dolfinx_peer.py", {**task, "arrays": "coarse.npz"}, 1))


def contenders(problem: Problem, task: dict, cores: int) -> dict[str, dict[str, Callable[[], Sample]]]:
    """For each tool, the ways to run it."""
    counts = sorted({1, cores}, reverse=True)
    python = "/usr/bin/python3"
    return {
        "multigrid-correction": {
            f"{n} rank(s)": partial(stekloff, case_for(problem, "multigrid-correction"), n) for n in counts
        },
        "direct": {f"{cores} rank(s)": partial(stekloff, case_for(problem, "direct"), cores)},
        "DOLFINx": {f"{n} rank(s)": partial(conda_peers.dolfinx, "dolfinx_peer.py", task, n) for n in counts},
        "FreeFEM": {"threaded BLAS": partial(run, ["FreeFem++-nw", "-v", "0", "task.edp"], None)},
        "SciPy": {"threaded BLAS": partial(run, [python, str(PEERS / "scipy_peer.py"), "task.json"], None)},
    }


def take_turns(
    ways: dict[str, Callable[[], Sample]], tool: str, tried: dict[str, list[Sample]], turn: int
) -> Unfinished | None:
    """Tries every way on the first turn, and later only the quickest, unless that is long. Gives the last failure."""
    chosen = list(ways) if turn == 0 else sorted(tried, key=lambda way: tried[way][0].seconds)[:1]
    if turn > 0 and all(tried[way][0].seconds > LONG_RUN for way in chosen):
        return None
    failure = None
    for way in chosen:
        outcome = attempt(ways[way])
        if isinstance(outcome, Sample):
            tried.setdefault(way, []).append(outcome)
        else:
            show(f"{tool}, {way}", outcome)
            failure = outcome
    return failure


def summarise(tool: str, tried: dict[str, list[Sample]], wanted: list[complex]) -> Sample:
    """Shows and checks each way. Gives the time of the one that began quickest, and the least memory of any."""
    medians = {way: median_of(samples) for way, samples in tried.items()}
    for way, sample in medians.items():
        difference = max(min((abs(value - other) for other in sample.eigenvalues), default=1) for value in wanted)
        show(f"{tool}, {way}", sample, f"differs by {difference:.0e}, {len(tried[way])} run(s)")
        if difference > AGREEMENT:
            raise Wrong(f"{tool} disagrees: {sample.eigenvalues} against {wanted}")
    repeated = min(tried, key=lambda way: tried[way][0].seconds)
    return Sample(medians[repeated].seconds, min(sample.megabytes for sample in medians.values()), wanted)


def compare(name: str, repeats: int) -> None:
    """Each tool's time at its quickest settings and memory at its leanest."""
    problem = PROBLEMS[name]
    coarse, fine = problem.make_meshes()
    work = f"{name.capitalize()}, {len(fine.points):,} unknowns"
    print(work, flush=True)
    meshes.save_gmsh(coarse, SCRATCH / "coarse.msh")
    cores = len(os.sched_getaffinity(0))
    wanted = stekloff(case_for(problem, "multigrid-correction"), cores).eigenvalues
    task = prepare_peers(problem, fine, wanted)
    compile_forms(task, coarse)

    # The tools take turns, so that the machine's changes of speed hit all alike.
    tools = contenders(problem, task, cores)
    trials: dict[str, dict[str, list[Sample]]] = {tool: {} for tool in tools}
    outcomes: dict[str, Outcome] = {}
    for turn in range(repeats):
        for tool, ways in tools.items():
            if failure := take_turns(ways, tool, trials[tool], turn):
                outcomes[tool] = failure
    best = {tool: summarise(tool, tried, wanted) for tool, tried in trials.items() if tried}
    outcomes.update(best)
    for method, peer in (*(("multigrid-correction", tool) for tool in PEER_TOOLS), ("direct", "DOLFINx")):
        summary.add(f"{work}, `{method}`", outcomes[method], peer, outcomes[peer])

    ours, peers = best.get("multigrid-correction"), [best[tool] for tool in PEER_TOOLS if tool in best]
    if ours and peers:
        judge("fastest peer's time over ours", min(peer.seconds for peer in peers) / ours.seconds, problem.speed_target)
        judge("leanest peer's memory over ours", min(peer.megabytes for peer in peers) / ours.megabytes, 4)
    if "DOLFINx" in best and "direct" in best:
        judge("DOLFINx's time over direct's", best["DOLFINx"].seconds / best["direct"].seconds, 1)
    if best:
        _results[name] = best
        plot(_results)


on_square = partial(compare, "square")
on_two_materials = partial(compare, "two-materials")
on_cube = partial(compare, "cube")


def plot(results: dict[str, dict[str, Sample]]) -> None:
    import matplotlib

    matplotlib.use("Agg")
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(
        len(results), 2, figsize=(9, 1.9 * len(results)), squeeze=False, sharey="row", layout="constrained"
    )
    for row, (name, best) in zip(axes, results.items()):
        for axis, unit, values in zip(
            row, ("s", "MB"), ([s.seconds for s in best.values()], [s.megabytes for s in best.values()])
        ):
            bars = axis.barh(list(best), values, color=["#1f6fb2" if tool[0].islower() else "#a9a9a9" for tool in best])
            axis.bar_label(bars, [f"{value:,.{int(unit == 's')}f} {unit}" for value in values], padding=3)
            axis.set(
                title=f"{name}: {'wall time' if unit == 's' else 'peak memory'}",
                xlim=(0, 1.25 * max(values)),
                xticks=[],
            )
        row[0].invert_yaxis()
    figure.savefig(SCRATCH / "peers.png", dpi=100)
    print(f"The plot is {SCRATCH / 'peers.png'}")

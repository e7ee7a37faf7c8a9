"""The hard cases in 3D, on two ranks: re-entrant edges, and large meshes that come with no coarser one."""

import hashlib
import json
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import conda_peers
import summary
from measure import ROOT, SCRATCH, Outcome, Sample, Wrong, attempt, judge, median, show, stekloff
from peer_setup import AGREEMENT
from reference import FICHERA, FICHERA_ACCURACY, largest_error

RANKS = 2
PROBLEM = {"type": "scattering", "wavenumber": 1, "index": "4+4i"}

# The default tolerance in 3D, and one that only cells stretched along the edges reach soon.
LOOSE, TIGHT = 1e-4, 1e-6

# An expert's mesh. The layers fill the half of each side next to an edge: across all of it, with one more layer for
# the same 13,897 unknowns, the outermost is too thick and the error is 1.4e-4 rather than 2e-5.
GRADED_HEXAHEDRA = {"order": 3, "layers": 3, "ratio": 0.15, "depth": 0.5}
PEER = "DOLFINx on the Fichera corner's graded hexahedra"

# The targets. Harder work than the peer's, in digits or in edges, may take this many times as long.
MOST_TIMES_THE_PEER = 15
FICHERA_GIGABYTES = 1
LEAST_GAIN_OVER_FACTORISING = 8
DEFAULT_SECONDS, DEFAULT_GIGABYTES = 30, 2

BODIES = {"Thick L-shape": "thick-l.geo", "Cube with a cubic cavity": "hollow-cube.geo"}

# The sizes of cell that give the brick about 120,000 and 13,000 vertices.
LARGE_MESH, MEDIUM_MESH = 0.0184, 0.04

# Hexadecimal digits that tell cached meshes apart.
KEY_LENGTH = 12


def measured(trial: Callable[[], Sample], repeats: int) -> Outcome:
    return attempt(partial(median, trial, repeats))


def ours(mesh: dict[str, str], method: dict, repeats: int, settings: tuple[str, ...] = ()) -> Outcome:
    case = {"problem": PROBLEM, "mesh": mesh, "eigenvalues": {"count": 4}, "method": method}
    return measured(partial(stekloff, case, RANKS, settings=settings), repeats)


def accuracy(outcome: Outcome, exact: list[complex] | None = None) -> str:
    """Where no values are known, the program's own estimate has to do."""
    if not isinstance(outcome, Sample):
        return ""
    if exact:
        return f"error {largest_error(outcome.eigenvalues, exact):.0e}"
    estimates = zip(outcome.estimates, outcome.eigenvalues)
    return f"estimated error {max(estimate / max(1, abs(value)) for estimate, value in estimates):.0e}"


def graded_peer(repeats: int) -> Outcome:
    """The quicker of one rank and two, since so small a problem may not gain from the second."""
    # Seen from midway between the first and the last, the wanted eigenvalues are the nearest.
    shift = (FICHERA[0] + FICHERA[-1]) / 2
    task = {**GRADED_HEXAHEDRA, "dimension": 3, "potential": [4, 4], "count": 4, "shift": [shift.real, shift.imag]}
    solve = partial(conda_peers.dolfinx, "dolfinx_fichera.py", task)
    # This compiles the forms.
    attempt(partial(solve, 1))
    outcomes = {ranks: measured(partial(solve, ranks), repeats) for ranks in (1, RANKS)}
    for ranks, outcome in outcomes.items():
        show(f"DOLFINx, graded hexahedra, {ranks} rank(s)", outcome, accuracy(outcome, FICHERA))
    samples = [outcome for outcome in outcomes.values() if isinstance(outcome, Sample)]
    if any(largest_error(sample.eigenvalues, FICHERA) > LOOSE for sample in samples):
        raise Wrong(f"DOLFINx misses {LOOSE:.0e} on the Fichera corner.")
    return min(samples, key=lambda sample: sample.seconds) if samples else outcomes[RANKS]


def judge_time(outcome: Outcome, peer: Outcome, target: float) -> None:
    if isinstance(outcome, Sample) and isinstance(peer, Sample):
        judge("our time over DOLFINx's", outcome.seconds / peer.seconds, target, at_least=False)


def fichera(peer: Outcome, repeats: int) -> None:
    for tolerance, target in ((LOOSE, 1), (TIGHT, MOST_TIMES_THE_PEER)):
        outcome = ours({"domain": "fichera"}, {"tolerance": tolerance}, repeats)
        show(f"Fichera corner, auto to {tolerance:.0e}", outcome, accuracy(outcome, FICHERA))
        judge_time(outcome, peer, target)
        if isinstance(outcome, Sample):
            share = largest_error(outcome.eigenvalues, FICHERA) / (tolerance + FICHERA_ACCURACY)
            judge("the error over the tolerance plus the reference's accuracy", share, 1, at_least=False)
            if tolerance == LOOSE:
                judge("our gigabytes", outcome.megabytes / 1000, FICHERA_GIGABYTES, at_least=False)
        errors = {"our": accuracy(outcome, FICHERA), "its": accuracy(peer, FICHERA)}
        notes = ", ".join(f"{whose} {error}" for whose, error in errors.items() if error)
        summary.add(f"Fichera corner, `auto` to {tolerance:.0e}", outcome, PEER, peer, notes)


def other_bodies(peer: Outcome, repeats: int) -> None:
    for name, file in BODIES.items():
        outcome = ours({"file": str(ROOT / "bench" / file)}, {"tolerance": LOOSE}, repeats)
        show(f"{name}, auto to {LOOSE:.0e}", outcome, accuracy(outcome))
        judge_time(outcome, peer, MOST_TIMES_THE_PEER)
        summary.add(f"{name}, `auto` to {LOOSE:.0e}", outcome, PEER, peer, accuracy(outcome))


def brick_mesh(size: float) -> Path:
    """Gmsh is slow on the large one, so each is kept under a name that follows from all that shapes it."""
    geometry = ROOT / "bench/brick.geo"
    options = ["-3", "-format", "msh41", "-clmin", str(size), "-clmax", str(size)]
    key = hashlib.sha256(json.dumps([geometry.read_text(), options]).encode()).hexdigest()[:KEY_LENGTH]
    path = SCRATCH / f"brick-{key}.msh"
    if not path.exists():
        unfinished = SCRATCH / "brick-unfinished.msh"
        subprocess.run(["gmsh", "-v", "1", *options, str(geometry), "-o", str(unfinished)], check=True)
        unfinished.rename(path)
    return path


def vertices(mesh: Path) -> int:
    """In MSH 4.1, their count is the second number of the nodes' section."""
    with mesh.open() as lines:
        return next(int(next(lines).split()[1]) for line in lines if line.startswith("$Nodes"))


def linear_solvers(repeats: int) -> None:
    mesh = brick_mesh(LARGE_MESH)
    work = f"Unstructured brick, {vertices(mesh):,} vertices"
    print(work, flush=True)
    outcomes = []
    for solver in ("auto", "factorisation"):
        outcomes.append(ours({"file": mesh.name}, {"name": "direct"}, repeats, (f"solver.linear={solver}",)))
        show(f"direct, solver.linear={solver}", outcomes[-1])
    chosen, factorised = outcomes
    notes = ""
    if isinstance(chosen, Sample) and isinstance(factorised, Sample):
        difference = largest_error(chosen.eigenvalues, factorised.eigenvalues)
        notes = f"they differ by {difference:.0e}"
        judge(f"{notes}; that over {AGREEMENT:.0e}", difference / AGREEMENT, 1, at_least=False)
        judge("the factorisation's time over auto's", factorised.seconds / chosen.seconds, LEAST_GAIN_OVER_FACTORISING)
    summary.add(f"{work}, `direct`", chosen, "the same with `solver.linear=factorisation`", factorised, notes)


def default_method(repeats: int) -> None:
    mesh = brick_mesh(MEDIUM_MESH)
    work = f"Unstructured brick, {vertices(mesh):,} vertices"
    print(work, flush=True)
    outcome = ours({"file": mesh.name}, {}, repeats)
    show("the default method", outcome, accuracy(outcome))
    if isinstance(outcome, Sample):
        judge("our seconds", outcome.seconds, DEFAULT_SECONDS, at_least=False)
        judge("our gigabytes", outcome.megabytes / 1000, DEFAULT_GIGABYTES, at_least=False)
    summary.add(f"{work}, the default method", outcome, notes=accuracy(outcome))


def compare(repeats: int) -> None:
    print("Solids with re-entrant edges", flush=True)
    peer = graded_peer(repeats)
    fichera(peer, repeats)
    other_bodies(peer, repeats)
    linear_solvers(repeats)
    default_method(repeats)

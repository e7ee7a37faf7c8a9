"""Time against accuracy on the L-shape and the slit.

It compares auto, DOLFINx on a mesh graded in advance, and FreeFEM's adaptation.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import conda_peers
import summary
from accuracy import Known, known_problems
from measure import LONG_RUN, SCRATCH, Sample, Unfinished, judge, median, run, show, stekloff
from peer_setup import PEERS, covering_count
from reference import largest_error

# In seconds. A peer that takes longer has lost the race anyway.
PEER_LIMIT = 120


# For each peer: the accuracy at which it is compared, and the target for its time over ours.
GOALS = {"DOLFINx": (1e-9, 1), "FreeFEM": (1e-6, 20)}


class Trial(NamedTuple):
    tool: str
    way: str
    measure: Callable[[], Sample]


class Finish(NamedTuple):
    way: str
    sample: Sample
    error: float


def dolfinx(task: dict) -> Sample:
    return conda_peers.dolfinx("dolfinx_graded.py", task, 1, limit=PEER_LIMIT)


def freefem(preamble: str) -> Sample:
    (SCRATCH / "task.edp").write_text(preamble + (PEERS / "freefem_adaptive.edp").read_text())
    return run(["FreeFem++-nw", "-v", "0", "task.edp"], None, PEER_LIMIT)


def trials(known: Known) -> Iterator[Trial]:
    """The peers get a shift amid the answers, and the least count that covers them."""
    domain, shift = known.case["mesh"]["domain"], sum(known.values[:4]) / 4
    count = covering_count({**known.case, "method": {"tolerance": 1e-4}}, known.values[:4])
    for tolerance in (1e-4, 1e-6, 1e-9):
        yield Trial(
            "auto",
            f"{tolerance:g}",
            partial(stekloff, {**known.case, "eigenvalues": {"count": 4}, "method": {"tolerance": tolerance}}, 1),
        )
    task = {
        "domain": domain,
        "dimension": 2,
        "order": 7,
        "potential": [4, 4],
        "shift": [shift.real, shift.imag],
        "count": count,
        "ratio": 0.4,
    }
    for pieces, layers in ((1, 10), (1, 24), (2, 18), (2, 24)):
        yield Trial(
            "DOLFINx",
            f"{pieces} pieces, {layers} layers",
            partial(dolfinx, {**task, "pieces": pieces, "layers": layers, "tolerance": 1e-10}),
        )
    given = f"bool slit = {int(domain == 'slit')}; int count = {count}; "
    given += f"complex index = 4 + 4i, shift = {shift.real} + {shift.imag}i;"
    for steps, error in ((4, 0.05), (7, 0.02), (10, 0.01), (12, 0.004), (14, 0.002)):
        yield Trial(
            "FreeFEM",
            f"{steps} steps, err {error}",
            partial(freefem, f"{given} int steps = {steps}; real err = {error};\n"),
        )


def compare(domain: str, peer: str, finishes: dict[str, list[Finish]], failures: dict[str, Unfinished]) -> None:
    """Takes the peer's quickest run that reached the goal, or else its longest."""
    accuracy, target = GOALS[peer]
    work = f"{domain.capitalize()}, `auto` to {accuracy:.0e} on one rank"
    ours = next((finish for finish in finishes["auto"] if finish.way == f"{accuracy:g}"), None)
    if ours is None:
        summary.add(work, failures["auto"], peer)
        return
    if not finishes[peer]:
        summary.add(work, ours.sample, peer, failures[peer])
        return
    by_time = sorted(finishes[peer], key=lambda finish: finish.sample.seconds)
    theirs = next((finish for finish in by_time if finish.error <= accuracy), by_time[-1])
    claim, notes = f"{peer}'s time to {accuracy:g}", f"our error {ours.error:.0e}, its error {theirs.error:.0e}"
    if theirs.error > accuracy:
        claim = f"{peer} never reached {accuracy:g}; its longest time"
        notes += "; it never got there, and this is its longest run"
    judge(f"{claim} over ours", theirs.sample.seconds / ours.sample.seconds, target)
    summary.add(work, ours.sample, f"{peer}, {theirs.way}", theirs.sample, notes)


def race(repeats: int) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    entrants = [
        known
        for known in known_problems()
        if known.label in (f"scattering, {name}, k = 1, n = 4+4i" for name in ("l-shape", "slit"))
    ]
    for axis, known in zip(figure.subplots(1, 2, sharey=True), entrants):
        print(known.label, flush=True)
        finishes: dict[str, list[Finish]] = {tool: [] for tool in ("auto", *GOALS)}
        failures: dict[str, Unfinished] = {}
        for tool, way, trial in trials(known):
            try:
                # DOLFINx compiles its forms on the first run, which is not counted.
                first = trial()
                sample = first if first.seconds > LONG_RUN and tool == "FreeFEM" else median(trial, repeats)
            except Unfinished as reason:
                show(f"{tool}, {way}", reason)
                failures[tool] = reason
                continue
            error = largest_error(sample.eigenvalues, known.values[:4])
            finishes[tool].append(Finish(way, sample, error))
            show(f"{tool}, {way}", sample, f"error {error:.0e}")
        for peer in GOALS:
            compare(known.case["mesh"]["domain"], peer, finishes, failures)
        for tool, curve in finishes.items():
            if curve:
                axis.loglog([end.sample.seconds for end in curve], [end.error for end in curve], "o-", label=tool)
        axis.set(title=known.label, xlabel="seconds", ylabel="largest relative error")
        axis.legend()
    figure.savefig(SCRATCH / "race.png", dpi=90)

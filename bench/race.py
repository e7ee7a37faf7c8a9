"""Time against accuracy on the L-shape and the slit.

It compares auto, DOLFINx on a mesh graded in advance, and FreeFEM's adaptation.
"""

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from accuracy import Known, known_problems
from measure import SCRATCH, Sample, Unfinished, judge, median, run, show, stekloff
from peer_setup import COMPLEX_PETSC, ONE_THREAD, PEERS, covering_count

# In seconds. A peer that takes longer has lost the race anyway.
PEER_LIMIT = 120

# In seconds. FreeFEM's runs beyond this are not repeated, since their scatter no longer matters.
LONG_RUN = 5


class Trial(NamedTuple):
    tool: str
    way: str
    measure: Callable[[], Sample]


def dolfinx(task: dict) -> Sample:
    (SCRATCH / "task.json").write_text(json.dumps(task))
    return run(
        ["/usr/bin/python3", str(PEERS / "dolfinx_graded.py"), "task.json"],
        1,
        PEER_LIMIT,
        {**COMPLEX_PETSC, **ONE_THREAD},
    )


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
        curves: dict[str, list[tuple[float, float]]] = {"auto": [], "DOLFINx": [], "FreeFEM": []}
        for tool, way, trial in trials(known):
            try:
                # DOLFINx compiles its forms on the first run, which is not counted.
                first = trial()
                sample = first if first.seconds > LONG_RUN and tool == "FreeFEM" else median(trial, repeats)
            except Unfinished as reason:
                print(f"  {tool}, {way}: {reason}")
                continue
            error = max(
                min(abs(value - exact) for value in sample.eigenvalues) / max(1, abs(exact))
                for exact in known.values[:4]
            )
            curves[tool].append((sample.seconds, error))
            show(f"{tool}, {way}", sample, f"error {error:.0e}")
        for peer, accuracy, ours, target in (("DOLFINx", 1e-9, 2, 1), ("FreeFEM", 1e-6, 1, 20)):
            if reached := [seconds for seconds, error in curves[peer] if error <= accuracy]:
                judge(f"{peer}'s time to {accuracy:g} over ours", min(reached) / curves["auto"][ours][0], target)
            elif curves[peer]:
                judge(
                    f"{peer} never reached {accuracy:g}; its longest time over ours",
                    max(curves[peer])[0] / curves["auto"][ours][0],
                    target,
                )
        for tool, curve in curves.items():
            axis.loglog(*zip(*curve), "o-", label=tool)
        axis.set(title=known.label, xlabel="seconds", ylabel="largest relative error")
        axis.legend()
    figure.savefig(SCRATCH / "race.png", dpi=90)

"""Four Stokes eigenvalues with about 290,000 Taylor–Hood unknowns: two-scale, direct and DOLFINx."""

from collections.abc import Callable
from functools import partial

import conda_peers
import summary
from measure import Outcome, Sample, Wrong, attempt, judge, last_result, median, show, stekloff
from peer_setup import AGREEMENT
from reference import largest_error

COARSE, PARTS = 30, 6


def case_for(method: str) -> dict:
    return {
        "problem": {"type": "stokes"},
        "mesh": {"domain": "unit-square", "cells": COARSE},
        "method": {"name": method, "subdivision": PARTS},
    }


def quickest(tool: str, trial: Callable[[int], Sample], wanted: list[complex], repeats: int) -> Outcome:
    """Shows and checks the tool on one rank and on two."""
    samples = []
    for ranks in (1, 2):
        outcome = attempt(partial(median, partial(trial, ranks), repeats))
        if not isinstance(outcome, Sample):
            show(f"{tool}, {ranks} rank(s)", outcome)
            continue
        difference = largest_error(outcome.eigenvalues, wanted)
        show(f"{tool}, {ranks} rank(s)", outcome, f"differs by {difference:.0e}")
        if difference > AGREEMENT:
            raise Wrong(f"{tool} disagrees: {outcome.eigenvalues} against {wanted}")
        samples.append(outcome)
    return min(samples, key=lambda sample: sample.seconds) if samples else outcome


def compare(repeats: int) -> None:
    wanted = stekloff(case_for("direct"), 1).eigenvalues
    work = f"Stokes, {last_result()['unknowns']:,} unknowns"
    print(work, flush=True)
    task = {"dimension": 2, "cells": COARSE * PARTS, "count": 4, "shift": [sum(wanted).real / 4, 0]}
    dolfinx = partial(conda_peers.dolfinx, "dolfinx_stokes.py", task, peer=conda_peers.REAL_DOLFINX)
    # This compiles the forms.
    attempt(partial(dolfinx, 1))
    two_scale, direct = (
        quickest(method, partial(stekloff, case_for(method)), wanted, repeats) for method in ("two-scale", "direct")
    )
    peer = quickest("DOLFINx", dolfinx, wanted, repeats)
    if isinstance(peer, Sample) and isinstance(two_scale, Sample):
        judge("DOLFINx's time over two-scale's", peer.seconds / two_scale.seconds, 3)
    summary.add(f"{work}, `two-scale`", two_scale, "DOLFINx", peer)
    summary.add(f"{work}, `direct`", direct, "DOLFINx", peer)

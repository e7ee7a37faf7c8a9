"""Four Stokes eigenvalues with about 290,000 Taylor–Hood unknowns: two-scale, direct and DOLFINx."""

import json
from functools import partial

from measure import SCRATCH, judge, median, run, show, stekloff
from peer_setup import AGREEMENT, ONE_THREAD, PEERS, REAL_PETSC

COARSE, PARTS = 30, 6


def case_for(method: str) -> dict:
    return {
        "problem": {"type": "stokes"},
        "mesh": {"domain": "unit-square", "cells": COARSE},
        "method": {"name": method, "subdivision": PARTS},
    }


def compare(repeats: int) -> None:
    wanted = stekloff(case_for("direct"), 1).eigenvalues
    (SCRATCH / "task.json").write_text(
        json.dumps({"dimension": 2, "cells": COARSE * PARTS, "count": 4, "shift": [sum(wanted).real / 4, 0]})
    )
    dolfinx = partial(
        run,
        ["/usr/bin/python3", str(PEERS / "dolfinx_stokes.py"), "task.json"],
        environment={**REAL_PETSC, **ONE_THREAD},
    )
    # DOLFINx compiles its forms on the first run, which is not counted.
    dolfinx(1)
    tools = {
        "two-scale": partial(stekloff, case_for("two-scale")),
        "direct": partial(stekloff, case_for("direct")),
        "DOLFINx": dolfinx,
    }
    quickest: dict[str, float] = {}
    for tool, trial in tools.items():
        for ranks in (1, 2):
            sample = median(partial(trial, ranks), repeats)
            difference = max(min(abs(value / other - 1) for other in sample.eigenvalues) for value in wanted)
            show(f"{tool}, {ranks} rank(s)", sample, f"differs by {difference:.0e}")
            if difference > AGREEMENT:
                raise SystemExit(f"{tool} disagrees: {sample.eigenvalues} against {wanted}")
            quickest[tool] = min(sample.seconds, quickest.get(tool, sample.seconds))
    judge("DOLFINx's time over two-scale's", quickest["DOLFINx"] / quickest["two-scale"], 3)

"""Hundreds of modes on two ranks, beside a SciPy script that eliminates the square's interior."""

import math
from collections.abc import Callable
from functools import partial

import summary
from measure import SCRATCH, Sample, Wrong, judge, median_of, run, show, stekloff
from peer_setup import PEERS
from reference import largest_error, square_values

# The order and the cells along a side with which the script reaches 1e-8 soonest.
SCRIPT_ORDER, SCRIPT_CELLS = 16, 10

RECTANGLE = 'SetFactory("OpenCASCADE");\nRectangle(1) = {0, 0, 0, 2, 1};\n'


def ours(mesh: dict[str, str], count: int) -> Sample:
    return stekloff({"problem": {"type": "steklov"}, "mesh": mesh, "eigenvalues": {"count": count}}, 2)


def compare(repeats: int) -> None:
    (SCRATCH / "rectangle.geo").write_text(RECTANGLE)
    script = ["/usr/bin/python3", str(PEERS / "scipy_schur.py"), "200", str(SCRIPT_ORDER), str(SCRIPT_CELLS)]
    ball = [complex(math.isqrt(place)) for place in range(100)]
    trials: dict[str, tuple[Callable[[], Sample], list[complex], float]] = {
        "SciPy, the square's 200": (partial(run, script, None), square_values(), 1e-8),
        "auto, the square's 200": (partial(ours, {"domain": "square"}, 200), square_values(), 1e-8),
        "auto, a rectangle's 200": (partial(ours, {"file": "rectangle.geo"}, 200), [], 1e-8),
        "auto, the ball's 100": (partial(ours, {"domain": "ball"}, 100), ball, 1e-4),
    }

    # Taking turns spreads the machine's changes of speed over all of them.
    rounds = [[measure() for measure, _, _ in trials.values()] for _ in range(repeats)]
    peer, square, rectangle, solid = samples = [median_of(list(turns)) for turns in zip(*rounds)]
    print("Many modes")
    for (label, (_, exact, tolerance)), sample in zip(trials.items(), samples):
        error = largest_error(sample.eigenvalues, exact) if exact else None
        show(label, sample, "" if error is None else f"error {error:.0e}")
        if error is not None and error > tolerance:
            raise Wrong(f"{label} misses its tolerance.")
    for work, sample in (("Square, 200", square), ("Rectangle, 200", rectangle), ("Ball, 100", solid)):
        summary.add(f"{work} modes, `auto`", sample, "SciPy on the square's 200", peer)
    judge("The script's time over ours, on the square", peer.seconds / square.seconds, 2)
    judge("Our gigabytes, on the square", square.megabytes / 1000, 1, at_least=False)
    judge("The script's time on the square over ours on the rectangle", peer.seconds / rectangle.seconds, 2)
    judge("Our time on the ball over the script's on the square", solid.seconds / peer.seconds, 3, at_least=False)

"""Compares the auto method's estimates with its true errors, on every problem whose eigenvalues are known."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from measure import ROOT, Unfinished, last_result, stekloff

# The reference values are printed with twelve decimals.
PRINTED = 1e-12

# An estimate may be this many times the error, and still be of use.
MOST_PESSIMISM = 100

# Solids are not asked for more, which would take too long.
FINEST_IN_3D = 1e-8


@dataclass
class Known:
    label: str
    case: dict
    values: list[complex]
    accuracy: float

    @property
    def is_solid(self) -> bool:
        return self.case["mesh"]["domain"] in ("ball", "unit-cube")


def known_problems() -> Iterator[Known]:
    groups = defaultdict(list)
    with open(ROOT / "tests/Stekloff.Tests/Data/exact.csv", encoding="utf-8") as file:
        for row in list(csv.reader(file))[1:]:
            groups[tuple(row[:4])].append(row)
    for (kind, domain, wavenumber, coefficient), rows in groups.items():
        problem: dict = {"type": kind}
        if kind == "scattering":
            problem |= {
                "wavenumber": wavenumber,
                "index": "r < 0.5 ? 4+1i : 2" if "where" in coefficient else coefficient,
            }
        if kind == "steklov":
            problem |= {
                "reaction": coefficient,
                "boundary": {"neumann": ["left", "right", "bottom"] if "Neumann" in domain else []},
            }
        case = {"problem": problem, "mesh": {"domain": domain.split(";")[0]}, "eigenvalues": {"count": len(rows)}}
        detail = {
            "scattering": f", k = {wavenumber}, n = {'layered' if 'where' in coefficient else coefficient}",
            "steklov": f", c = {coefficient}",
        }
        label = f"{kind}, {'sloshing' if 'Neumann' in domain else domain}{detail.get(kind, '')}"
        yield Known(label, case, [complex(float(row[5]), float(row[6])) for row in rows], float(rows[0][7]))


def measure(known: Known, tolerance: float) -> str:
    """The largest relative error, the range of estimate over error, and the seconds."""
    try:
        sample = stekloff({**known.case, "method": {"tolerance": tolerance}}, 1)
    except Unfinished as reason:
        return f"MISSED: {reason}"
    estimates = [value["errorEstimate"] for value in last_result()["eigenvalues"]]
    errors = [abs(value - exact) for value, exact in zip(sample.eigenvalues, known.values)]
    worst = max(error / max(1, abs(exact)) for error, exact in zip(errors, known.values))
    blur = max(known.accuracy, PRINTED)
    ratios = [estimate / error for estimate, error in zip(estimates, errors) if error > blur]
    honest = all(
        error - blur <= estimate <= MOST_PESSIMISM * (error + blur) for estimate, error in zip(estimates, errors)
    )
    spread = f"{min(ratios):.1f}–{max(ratios):.1f}" if ratios else "–"
    return f"{worst:.0e}, {spread}, {sample.seconds:.1f} s{'' if honest and worst <= tolerance + blur else ' MISSED'}"


def table(_repeats: int, only: str = "") -> None:
    tolerances = [1e-4, 1e-6, 1e-8, 1e-10]
    headings = " | ".join(f"{tolerance:.0e}" for tolerance in tolerances)
    print(f"| Problem | {headings} |\n|---|{'---|' * len(tolerances)}")
    for known in known_problems():
        if only in known.label:
            asked = [
                tolerance
                for tolerance in tolerances
                if tolerance >= max(known.accuracy, FINEST_IN_3D if known.is_solid else 0)
            ]
            cells = [measure(known, tolerance) for tolerance in asked] + [""] * (len(tolerances) - len(asked))
            print(f"| {known.label} | {' | '.join(cells)} |", flush=True)

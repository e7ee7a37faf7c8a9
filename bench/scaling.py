"""StekloffParallel against itself: methods, sizes, ranks and the smoother."""

import subprocess

import summary
from measure import Sample, build_helper, judge, last_result, median, show, stekloff

# Along a side of the square. Four refinements make it a million unknowns.
COARSE_CELLS = 64


def square_case(method: str, refinements: int, cells: int = COARSE_CELLS) -> dict:
    return {
        "problem": {"type": "scattering", "index": "4+4i"},
        "mesh": {"domain": "square", "cells": cells},
        "method": {"name": method, "refinements": refinements},
    }


def unknowns(refinements: int) -> int:
    return (COARSE_CELLS * 2**refinements + 1) ** 2


def square(method: str, refinements: int, ranks: int, repeats: int) -> Sample:
    sample = median(lambda: stekloff(square_case(method, refinements), ranks), repeats)
    phases = ", ".join(f"{name} {time['max']:.2f}" for name, time in last_result()["timings"].items())
    show(f"{method}, {unknowns(refinements):,}, {ranks} rank(s)", sample, phases)
    return sample


def two_grid(repeats: int) -> None:
    print("two-grid schemes on the square", flush=True)
    direct = square("direct", 4, 2, repeats)
    for method in ("two-grid-definite", "two-grid"):
        small, large = square(method, 4, 2, repeats), square(method, 5, 2, repeats)
        summary.add(f"Square, {unknowns(4):,} unknowns, `{method}`", small, "`direct`", direct)
        judge("direct's time over this", direct.seconds / small.seconds, 6)
        judge("direct's memory over this", direct.megabytes / small.megabytes, 2)
        judge("time for four times the unknowns", large.seconds / small.seconds, 4.6, at_least=False)
        judge("memory for four times the unknowns", large.megabytes / small.megabytes, 4.6, at_least=False)


def correction(repeats: int) -> None:
    print("multigrid-correction on the square", flush=True)
    one, alone, paired, sixteen = (
        square("multigrid-correction", *size, repeats) for size in ((4, 2), (5, 1), (5, 2), (6, 2))
    )
    summary.add(f"Square, {unknowns(5):,} unknowns, `multigrid-correction`", paired, "the same on one rank", alone)
    summary.add(f"Square, {unknowns(6):,} unknowns, `multigrid-correction`", sixteen)
    judge("speed-up from 1 rank to 2", alone.seconds / paired.seconds, 1.7)
    judge("time for 16 times the unknowns", sixteen.seconds / one.seconds, 18, at_least=False)
    judge("memory for 16 times the unknowns", sixteen.megabytes / one.megabytes, 18, at_least=False)


def smoother(_repeats: int) -> None:
    subprocess.run(["mpiexec", "-n", "2", build_helper()], check=True)

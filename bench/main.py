"""Benchmarks: wall time of the whole process and peak memory of all ranks, as ratios within one run."""

import argparse
import subprocess

import accuracy
import cluster
import modes
import peers
import race
import scaling
import stokes
import studies
from measure import ROOT, SCRATCH

OWN = {
    "accuracy": accuracy.table,
    "race": race.race,
    "modes": modes.compare,
    "stokes": stokes.compare,
    "two-grid": scaling.two_grid,
    "correction": scaling.correction,
    "reading": scaling.reading,
    "ranks": cluster.ranks,
    "sweep": studies.sweep,
    "report": studies.report,
}
NAMES = [*OWN, "smoother", *(problem.name for problem in peers.PROBLEMS)]

parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(NAMES)}; all by default")
parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
parser.add_argument("--limit", type=float, default=600, help="seconds after which a peer is stopped")
arguments = parser.parse_args()
parts = arguments.parts or NAMES
if unknown := set(parts) - set(NAMES):
    parser.error(f"unknown part {', '.join(unknown)}")

SCRATCH.mkdir(parents=True, exist_ok=True)
for name in parts:
    if name in OWN:
        OWN[name](arguments.repeats)
if "smoother" in parts:
    subprocess.run(["dotnet", "build", ROOT / "bench/Stekloff.Bench", "-c", "Release", "-o", SCRATCH / "smoother"], check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["mpiexec", "-n", "2", SCRATCH / "smoother/Stekloff.Bench"], check=True)
results = {problem.name: peers.compare(problem, arguments.repeats, arguments.limit) for problem in peers.PROBLEMS if problem.name in parts}
if results:
    peers.plot(results)

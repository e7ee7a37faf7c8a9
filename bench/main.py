"""Benchmarks: wall time of the whole process and peak memory of all ranks, as ratios within one run."""

# This file must load on a bare machine, so a part's module is imported only when that part runs.
import argparse
import importlib
from dataclasses import dataclass
from pathlib import Path

from measure import SCRATCH

# Debian's packages. Every part measures with GNU time, and runs under the system's Python.
ALWAYS = ("python3", "time")
MESHES = ("python3-numpy", "python3-meshio")
PLOTS = ("python3-matplotlib",)
SCIPY = ("python3-scipy",)
DOLFINX = ("python3-dolfinx-complex",)
FREEFEM = ("freefem++", "libfreefem++")
ALL_PEERS = MESHES + PLOTS + SCIPY + DOLFINX + FREEFEM


@dataclass
class Part:
    """A function that takes the number of repeats, and the packages that it needs."""

    module: str
    function: str
    packages: tuple[str, ...] = ()


PARTS = {
    "accuracy": Part("accuracy", "table"),
    "race": Part("race", "race", PLOTS + DOLFINX + FREEFEM),
    "modes": Part("modes", "compare", ("gmsh", *SCIPY)),
    "stokes": Part("stokes", "compare", ("python3-dolfinx-real",)),
    "two-grid": Part("scaling", "two_grid"),
    "correction": Part("scaling", "correction"),
    "reading": Part("reading", "reading", MESHES),
    "ranks": Part("cluster", "ranks"),
    "sweep": Part("studies", "sweep"),
    "report": Part("studies", "report"),
    "smoother": Part("scaling", "smoother"),
}

# The problems of peers.py, which share one plot, with their packages.
PEER_PROBLEMS = {"square": ALL_PEERS, "two-materials": ("gmsh", *ALL_PEERS), "cube": ALL_PEERS}

NAMES = [*PARTS, *PEER_PROBLEMS]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--limit", type=float, default=600, help="seconds after which a peer is stopped")
    # For bench/run: writes the packages that the parts need to a file, and runs nothing.
    parser.add_argument("--list-packages", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    arguments.parts = arguments.parts or NAMES
    if unknown := set(arguments.parts) - set(NAMES):
        parser.error(f"unknown part {', '.join(sorted(unknown))}")
    return arguments


def packages_for(names: list[str]) -> list[str]:
    packages = set(ALWAYS)
    for name in names:
        packages.update(PARTS[name].packages if name in PARTS else PEER_PROBLEMS[name])
    return sorted(packages)


def run_parts(names: list[str], repeats: int, limit: float) -> None:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    for part in (PARTS[name] for name in names if name in PARTS):
        getattr(importlib.import_module(part.module), part.function)(repeats)
    if problems := [name for name in PEER_PROBLEMS if name in names]:
        import peers

        peers.plot({name: peers.compare(name, repeats, limit) for name in problems})


def main() -> None:
    arguments = parse_arguments()
    if arguments.list_packages:
        arguments.list_packages.write_text("\n".join(packages_for(arguments.parts)) + "\n")
    else:
        run_parts(arguments.parts, arguments.repeats, arguments.limit)


if __name__ == "__main__":
    main()

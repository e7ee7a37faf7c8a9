"""The benchmarks' meshes: built or read, refined as the solver refines them, and saved in each tool's format."""

import itertools
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import meshio
import numpy as np

# Rows formatted at once: many, for speed, but not a whole large mesh.
CHUNK = 100_000


@dataclass
class Mesh:
    points: np.ndarray
    cells: np.ndarray
    regions: np.ndarray

    @property
    def dimension(self) -> int:
        return self.points.shape[1]

    def boundary(self) -> np.ndarray:
        sides = np.sort(np.vstack([np.delete(self.cells, side, axis=1) for side in range(self.dimension + 1)]), axis=1)
        keys = np.ravel_multi_index(tuple(sides.T), (len(self.points),) * self.dimension)
        _, first, counts = np.unique(keys, return_index=True, return_counts=True)
        return sides[first[counts == 1]]

    def right_handed(self) -> np.ndarray:
        flipped = np.linalg.det(self.points[self.cells[:, 1:]] - self.points[self.cells[:, :1]]) < 0
        return np.where(flipped[:, None], self.cells[:, [1, 0, *range(2, self.dimension + 1)]], self.cells)


def box(dimension: int, cells: int, low: float, high: float) -> Mesh:
    """A square or cube with each grid box cut along its rising diagonal.

    Refining it gives the same with twice the cells.
    """
    shape = (cells + 1,) * dimension
    points = np.indices(shape).reshape(dimension, -1).T * (high - low) / cells + low
    corners = np.arange(len(points)).reshape(shape)[(slice(-1),) * dimension].ravel()
    steps = [(cells + 1) ** axis for axis in range(dimension)]
    paths = np.array([np.cumsum([0, *order]) for order in itertools.permutations(steps)])
    simplices = (corners[:, None, None] + paths).reshape(-1, dimension + 1)
    return Mesh(points, simplices, np.ones(len(simplices), dtype=int))


def from_geometry(geometry: Path, scratch: Path) -> Mesh:
    subprocess.run(["gmsh", "-2", "-v", "1", str(geometry), "-o", str(scratch / "gmsh.msh")], check=True)
    read = meshio.read(scratch / "gmsh.msh", file_format="gmsh")
    return Mesh(read.points[:, :2], read.get_cells_type("triangle"), read.get_cell_data("gmsh:physical", "triangle"))


def refine_triangles(mesh: Mesh, times: int) -> Mesh:
    for _ in range(times):
        ends = np.sort(mesh.cells[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1).astype(np.int64)
        _, first, edges = np.unique(ends[:, 0] * len(mesh.points) + ends[:, 1], return_index=True, return_inverse=True)
        six = np.hstack([mesh.cells, edges.reshape(-1, 3) + len(mesh.points)])
        points = np.vstack([mesh.points, mesh.points[ends[first]].mean(axis=1)])
        mesh = Mesh(points, six[:, [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]].reshape(-1, 3), np.repeat(mesh.regions, 4))
    return mesh


def write_table(file: TextIO, columns: list[np.ndarray], formats: str) -> None:
    rows = np.column_stack(columns)
    for start in range(0, len(rows), CHUNK):
        chunk = rows[start : start + CHUNK]
        file.write((formats + "\n") * len(chunk) % tuple(chunk.ravel()))


def save_gmsh(mesh: Mesh, path: Path) -> None:
    count, corners = len(mesh.cells), mesh.dimension + 1
    with path.open("w") as file:
        file.write(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(mesh.points)}\n")
        write_table(
            file,
            [np.arange(1, len(mesh.points) + 1), mesh.points],
            "%d" + " %.16g" * mesh.dimension + " 0" * (3 - mesh.dimension),
        )
        file.write(f"$EndNodes\n$Elements\n{count}\n")
        write_table(
            file,
            [np.arange(1, count + 1), mesh.regions, mesh.cells + 1],
            f"%d {2 * mesh.dimension - 2} 2 %d 1" + " %d" * corners,
        )
        file.write("$EndElements\n")


def save_freefem(mesh: Mesh, path: Path) -> None:
    """FreeFEM's own format in 2D, and Medit's in 3D."""
    facets, d = mesh.boundary(), mesh.dimension
    tables = [
        ("Vertices", [mesh.points], "%.16g " * d + "0"),
        ("Tetrahedra", [mesh.right_handed() + 1, mesh.regions], "%d " * (d + 1) + "%d"),
        ("Triangles", [facets + 1], "%d " * d + "1"),
    ]
    with path.open("w") as file:
        file.write(
            f"{len(mesh.points)} {len(mesh.cells)} {len(facets)}\n"
            if d == 2
            else "MeshVersionFormatted 2\nDimension 3\n"
        )
        for name, columns, formats in tables:
            file.write("" if d == 2 else f"{name}\n{len(columns[0])}\n")
            write_table(file, columns, formats)
        file.write("" if d == 2 else "End\n")


def save_arrays(mesh: Mesh, path: Path) -> None:
    np.savez(
        path,
        points=mesh.points,
        cells=mesh.cells.astype(np.int32),
        regions=mesh.regions.astype(np.int8),
        facets=mesh.boundary(),
    )

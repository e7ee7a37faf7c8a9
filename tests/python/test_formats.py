"""Files as meshio and VTK themselves write them."""

import subprocess
from pathlib import Path

import meshio
import numpy as np
import pytest
from vtkmodules import vtkIOXML

import stekloff

# Two materials in a row, between two ends that hold u = 0 and the eigenvalue condition.
BAR = """SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 1, 1, 1}; Coherence;
Physical Volume(7) = {1}; Physical Volume(3) = {2};
left() = Surface In BoundingBox{-0.1, -1, -1, 0.1, 2, 2}; right() = Surface In BoundingBox{1.9, -1, -1, 2.1, 2, 2};
sides() = Surface{:}; sides() -= {left(), right()};
Physical Surface(1) = {left()}; Physical Surface(2) = {sides()};
Mesh.CharacteristicLengthMin = 1;
"""


def assert_is_the_bar(file):
    """u = x up to x = 1, and then cosh(x − 1) + sinh(x − 1), whose slope equals its value."""
    problem = {"type": "steklov", "reaction": {7: 0, 3: 1}, "boundary": {"dirichlet": [1], "neumann": [2]}}
    result = stekloff.solve({"problem": problem, "mesh": {"file": file}}, count=1, tolerance=1e-6, ranks=2)
    assert result.eigenvalues[0] == pytest.approx(1, abs=1e-6)


def bar(order):
    Path("bar.geo").write_text(BAR)
    subprocess.run(["gmsh", "bar.geo", "-3", "-v", "1", "-order", str(order), "-format", "msh22"], check=True)
    return meshio.read("bar.msh")


@pytest.mark.parametrize(("file", "order"), [("a.vtk", 2), ("a.vtu", 1), ("a.xdmf", 2)])
def test_meshes_keep_their_tags(file, order):
    meshio.write(file, bar(order))
    assert_is_the_bar(file)


@pytest.mark.parametrize("is_encoded", [False, True])
def test_appended_arrays_are_read(is_encoded):
    meshio.write("a.vtu", bar(1))
    reader, writer = vtkIOXML.vtkXMLUnstructuredGridReader(), vtkIOXML.vtkXMLUnstructuredGridWriter()
    reader.SetFileName("a.vtu")
    writer.SetInputConnection(reader.GetOutputPort())
    writer.SetFileName("b.vtu")
    writer.SetEncodeAppendedData(is_encoded)
    writer.Write()
    assert_is_the_bar("b.vtu")


@pytest.mark.parametrize(("file", "options"), [("a.stl", {"binary": True}), ("a.ply", {}), ("a.vtu", {})])
def test_surfaces_are_filled(cube, file, options):
    vertices, faces, eigenvalues = cube
    meshio.write(file, meshio.Mesh(vertices, [("triangle", faces.astype(np.int32))]), **options)
    np.testing.assert_allclose(stekloff.solve({"mesh": {"file": Path(file)}}).eigenvalues, eigenvalues, atol=1e-4)

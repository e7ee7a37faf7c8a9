"""Reads eigenfunctions with VTK, and prints the positions and values that its own cells interpolate, as JSON."""

import json
import sys

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader

reader = vtkXMLPUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
reader.Update()
grid = reader.GetOutput()
arrays = [grid.GetPointData().GetArray(i) for i in range(grid.GetPointData().GetNumberOfArrays())]
samples = []
for index in range(grid.GetNumberOfCells()):
    cell = grid.GetCell(index)
    position, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), [0.17, 0.29, 0.11], position, weights)
    values = [
        sum(w * array.GetComponent(cell.GetPointId(k), component) for k, w in enumerate(weights))
        for array in arrays
        for component in range(array.GetNumberOfComponents())
    ]
    samples.append(position + values)
print(json.dumps({"names": [array.GetName() for array in arrays], "samples": samples}))

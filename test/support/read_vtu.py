"""Prints, as JSON, what VTK and meshio each make of the VTU files that are named."""

import json
import math
import sys

import meshio
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

# meshio 5 knows these two cells, but its table of dimensions lacks them.
meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)


def plain(values):
    return [value if math.isfinite(value) else None for value in values.flatten().tolist()]


def arrays(data):
    return {data.GetArrayName(k): plain(vtk_to_numpy(data.GetArray(k))) for k in range(data.GetNumberOfArrays())}


def read(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    grid, mesh = reader.GetOutput(), meshio.read(path)
    measures = arrays(sizes.GetOutput().GetCellData())
    return {
        "volumes": measures["Volume"],
        "lengths": measures["Length"],
        "whole": arrays(grid.GetFieldData()),
        "vtk": {
            "points": plain(vtk_to_numpy(grid.GetPoints().GetData())),
            "atNodes": arrays(grid.GetPointData()),
            "atElements": arrays(grid.GetCellData()),
        },
        "meshio": {
            "points": plain(mesh.points),
            "atNodes": {name: plain(values) for name, values in mesh.point_data.items()},
            "atElements": {name: sum(map(plain, blocks), []) for name, blocks in mesh.cell_data.items()},
        },
        "cells": [block.type for block in mesh.cells],
    }


print(json.dumps([read(path) for path in sys.argv[1:]]))

import itertools
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/python"))


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    folder = tmp_path / "a folder é"
    folder.mkdir()
    monkeypatch.chdir(folder)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def cube():
    """The vertices and triangles of (−1, 1)³, and its first eigenvalues."""
    squares = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
    vertices = np.array(list(itertools.product([-1.0, 1.0], repeat=3)))
    return vertices, np.vstack([squares[:, :3], squares[:, [0, 2, 3]]]), [0, *[0.531509106085] * 3]

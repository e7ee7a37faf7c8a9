"""modes.npz against closed forms."""

import numpy as np
import pytest

import stekloff

CIRCLE = {"curve": {"x": "2*cos(t)", "y": "2*sin(t)"}}


def assert_orthonormal(result):
    products = result.values.T @ (result.weights[:, None] * result.values)
    np.testing.assert_allclose(products, np.eye(len(result.eigenvalues)), atol=1e-11)


def fit(basis, values):
    """The weights that make the values of the basis's columns, which must do so closely."""
    weights = np.linalg.lstsq(basis, values, rcond=None)[0]
    np.testing.assert_allclose(basis @ weights, values, atol=1e-3)
    return weights


def waves(points, order):
    angles = np.arctan2(points[:, 1], points[:, 0])
    return np.column_stack([np.cos(order * angles), np.sin(order * angles)])


@pytest.mark.parametrize(("count", "ranks"), [(5, 1), (101, 3)])
def test_a_disks_modes_are_waves_on_the_exact_curve(count, ranks):
    result = stekloff.solve({"mesh": CIRCLE}, count=count, ranks=ranks)
    orders = (np.arange(count) + 1) // 2
    np.testing.assert_allclose(result.eigenvalues, orders / 2, rtol=1e-8, atol=1e-9)
    np.testing.assert_allclose(np.hypot(*result.points.T), 2, rtol=1e-13)
    assert result.weights.sum() == pytest.approx(4 * np.pi, rel=1e-10)
    assert_orthonormal(result)
    for j, order in enumerate(orders):
        weights = fit(waves(result.points, order), result.values[:, j])
        np.testing.assert_allclose(waves(result.vertices, order) @ weights, result.vertex_values[:, j], atol=1e-3)


def test_complex_modes_are_orthonormal_without_the_conjugate():
    result = stekloff.solve({"problem": {"type": "scattering", "index": 4 + 4j}, "mesh": {"domain": "disk"}}, count=5)
    assert result.values.dtype == complex
    assert_orthonormal(result)
    for j, order in enumerate([0, 1, 1, 2, 2]):
        fit(waves(result.points, order), result.values[:, j])


def test_the_rule_covers_only_the_boundary_with_the_eigenvalue_condition():
    problem = {"type": "steklov", "boundary": {"neumann": [1, 2, 4]}}
    tank = {"problem": problem, "mesh": {"polygon": np.array([[0, 0], [2, 0], [2, 1], [0, 1]])}}
    result = stekloff.solve({**tank, "method": {"name": "two-grid", "refinements": 1}}, count=2, ranks=2)
    np.testing.assert_allclose(result.points[:, 1], 1)
    assert result.weights.sum() == pytest.approx(2)
    floor = 1 / np.cosh(np.pi / 2)
    sign = np.sign(result.vertex_values[0, 1])
    np.testing.assert_allclose(sign * result.vertex_values[:, 1], [floor, -floor, -1, 1], atol=1e-3)


def test_the_faces_of_a_slit_have_values_of_their_own():
    result = stekloff.solve({"mesh": {"domain": "slit"}}, count=2, ranks=3)
    mouth = result.vertex_values[np.isclose(result.vertices, [0.5**0.5, 0]).all(axis=1), 1]
    assert mouth[0] == pytest.approx(-mouth[1])
    assert abs(mouth[0]) > 0.1


def test_vertices_keep_their_order_however_untidy(cube):
    vertices, faces, eigenvalues = cube
    vertices = np.vstack([[9, 9, 9], vertices, vertices[0]])
    faces = faces + 1
    faces[0] = [faces[0, 1], 9, faces[0, 2]]
    result = stekloff.solve(vertices, faces, tolerance=1e-6, ranks=2)

    np.testing.assert_allclose(result.eigenvalues, eigenvalues, atol=1e-6)
    np.testing.assert_array_equal(result.vertices, vertices)
    assert np.linalg.det(result.vertices[result.facets]).sum() / 6 == pytest.approx(8)
    assert np.isnan(result.vertex_values[0]).all()
    np.testing.assert_allclose(result.vertex_values[1:, 0], 24**-0.5)
    fit(vertices[1:], result.vertex_values[1:, 1:])
    assert_orthonormal(result)

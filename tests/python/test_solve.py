"""What the package adds to the program."""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import stekloff

DISK = {"mesh": {"domain": "disk"}}


def test_results_can_be_kept_and_loaded():
    case = {**DISK, "problem": {"type": "steklov"}}
    result = stekloff.solve(case, count=np.int64(3), output="-out")
    assert case == {**DISK, "problem": {"type": "steklov"}}
    assert Path("-out/report.html").exists()
    np.testing.assert_array_equal(stekloff.load("-out")["values"], result.values)
    assert (abs(result.eigenvalues - [0, 1, 1]) <= result.error_estimates).all()


def test_a_flow_has_eigenvalues_but_no_modes():
    result = stekloff.solve({**DISK, "problem": {"type": "stokes"}}, count=1, tolerance=1e-6)
    assert result.eigenvalues == pytest.approx([3.8317059702**2], rel=1e-6)
    assert result.values is None


def test_errors_carry_the_programs_message(cube):
    vertices, faces, _ = cube
    with pytest.raises(stekloff.InputError, match="^the surface is an open surface"):
        stekloff.solve({}, vertices=vertices, faces=faces[1:], ranks=2)
    with pytest.raises(ValueError, match='^unknown key "mesh.domian". Did you mean "domain"'):
        stekloff.solve({"mesh": {"domian": "disk"}})
    with pytest.raises(stekloff.InputError, match=r"faces\[6\].*from 0 to 7"):
        stekloff.solve(vertices, [*faces[:6], [1, 2, 8]])
    with pytest.raises(stekloff.StekloffError, match="was not found"):
        stekloff.solve(DISK, program="./nothing")


def test_a_doubtful_result_is_not_returned():
    with pytest.raises(stekloff.UntrustedError, match="was not reached") as raised:
        stekloff.solve({"mesh": {"domain": "slit"}, "method": {"maxUnknowns": 2000}})
    assert len(raised.value.result.eigenvalues) == 4


def test_warnings_become_warnings():
    with pytest.warns(stekloff.StekloffWarning, match="parameters.idle has no effect"):
        stekloff.solve({**DISK, "parameters": {"idle": 1}})


def processes_in(folder):
    def folder_of(process):
        try:
            return Path(os.readlink(process / "cwd"))
        except OSError:
            return None

    return [process for process in Path("/proc").glob("[0-9]*") if folder_of(process) == folder]


def test_ctrl_c_stops_the_ranks(root):
    folder = Path("elsewhere").resolve()
    folder.mkdir()
    script = (
        "import signal, stekloff; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "stekloff.solve({'mesh': {'domain': 'disk'}}, count=2000, ranks=2, progress=True)"
    )
    environment = {**os.environ, "PYTHONPATH": str(root / "src/python"), "TMPDIR": str(folder)}
    command = [sys.executable, "-B", "-c", script]
    with subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True) as python:
        assert python.stderr.readline().startswith("[")
        assert len(processes_in(folder)) >= 4
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.stderr.read()
    assert processes_in(folder) == []
    assert list(folder.glob("stekloff*")) == []


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs(root, source):
    def run(*command):
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    shutil.copytree(root / "src/python", "copy/src/python", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(root / "pyproject.toml", "copy")
    pip, offline = (sys.executable, "-m", "pip"), ("--no-index", "--no-deps", "--no-build-isolation")
    if source == "wheel":
        run(*pip, "wheel", *offline, "./copy")
        package = next(Path().glob("stekloff-*-py3-none-any.whl"))
    else:
        for step in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "All"]):
            run("git", "-C", "copy", *step)
        package = f"git+{Path('copy').resolve().as_uri()}"
    run(*pip, "install", *offline, "--target", "site", package)

    assert Path("site/stekloff/py.typed").exists()
    program = str(root / "artifacts/stekloff/stekloff")
    script = f"import sys; sys.path.insert(0, 'site'); import stekloff as s; print(s.solve({DISK}, program={program!r})"
    assert float(run(sys.executable, "-c", f"{script}.eigenvalues[3])")) == pytest.approx(2)


def test_the_tutorial_runs(root, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "Agg")
    page = (root / "docs/python.md").read_text().partition("## Reference")[0]
    Path("examples").symlink_to(root / "examples")
    subprocess.run(["bash", "-ec", *re.findall("```sh\n(gmsh .*?)```", page, re.DOTALL)], check=True)
    names = {}
    exec("".join(re.findall("```python\n(.*?)```", page, re.DOTALL)), names)
    assert names["modes"].eigenvalues[0] == pytest.approx(0, abs=1e-6)
    assert Path("modes.png").stat().st_size > 50_000


def test_a_sweep_is_not_loaded_as_a_solve():
    Path("sweep.json").write_text("{}")
    with pytest.raises(ValueError, match="sweep.csv"):
        stekloff.load(".")

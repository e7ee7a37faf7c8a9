"""One run of the program, from a case to its arrays."""

import os
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ._case import SURFACE_FILE, SURFACE_WORDS, plain, section, write_case
from ._errors import InputError, StekloffError, StekloffWarning, UntrustedError
from ._process import command_for, run
from ._result import Result, load

# The program's exit statuses.
DONE, BAD_INPUT, UNTRUSTED = 0, 2, 3

# Of what a launcher or a crash has said, where the program itself has said nothing.
LAST_LINES = 12


def solve(
    case: Mapping[str, Any] | ArrayLike | None = None,
    faces: ArrayLike | None = None,
    *,
    vertices: ArrayLike | None = None,
    count: int | None = None,
    tolerance: float | None = None,
    ranks: int = 1,
    output: str | os.PathLike[str] | None = None,
    progress: bool = False,
    program: str | os.PathLike[str] | None = None,
) -> Result:
    """Solves a case, given as a dictionary with the keys of a case file.

    A closed surface may be given as arrays: `solve(vertices, faces)`, or beside a case that has no body,
    `solve(case, vertices=..., faces=...)`. The problem is `steklov` unless the case has one.

    Args:
        count: The case's `eigenvalues.count`.
        tolerance: The case's `method.tolerance`.
        ranks: How many processes share the work.
        output: A folder in which to keep the result files and the report.
        progress: Whether to show what the program says as it runs.
        program: The `stekloff` program, if it is not on the PATH or in STEKLOFF.

    Raises:
        InputError: The case or its geometry cannot be used.
        UntrustedError: A solver failed, or the eigenvalues may be wrong.
        StekloffError: The program could not be run.
    """
    if not str(ranks).isdecimal() or int(ranks) < 1:
        raise InputError(f"ranks must be a whole number from 1 up, not {ranks!r}.")
    definition = gather(case, vertices, faces)
    for part, key, value in (("eigenvalues", "count", count), ("method", "tolerance", tolerance)):
        if value is not None:
            section(definition, part)[key] = value
    command = command_for(program, int(ranks))

    with tempfile.TemporaryDirectory(prefix="stekloff") as scratch:
        folder = Path(os.path.abspath(scratch if output is None else output))
        summary = folder / "result.json"
        before = summary.stat().st_mtime_ns if summary.exists() else None
        case_file = write_case(definition, Path(scratch), keeps_report=output is not None)
        status, lines = run([*command, "solve", str(case_file), "--output", str(folder)], shows_progress=progress)
        is_new = summary.exists() and summary.stat().st_mtime_ns != before
        result = load(folder) if is_new else None

    # The files in the scratch folder are ours, and mean nothing to the caller.
    text = "\n".join(lines).replace(str(Path(scratch) / SURFACE_FILE), SURFACE_WORDS)
    text = re.sub(rf"{re.escape(str(case_file))}(, line \d+)?: ", "", text)
    return conclude(status, text.splitlines(), result)


def gather(case: Any, vertices: ArrayLike | None, faces: ArrayLike | None) -> dict[str, Any]:
    """One dictionary from any of the ways to call `solve`."""
    if isinstance(case, str | os.PathLike):
        raise InputError('A case must be a dictionary. For a geometry in a file, give {"mesh": {"file": ...}}.')
    if isinstance(case, tuple) and len(case) == 2 and faces is None:
        case, faces = case
    if case is not None and not isinstance(case, Mapping):
        case, vertices = None, case
    definition = plain(case or {})
    arrays = {"vertices": vertices, "faces": faces}
    section(definition, "mesh").update({name: array for name, array in arrays.items() if array is not None})
    return definition


def conclude(status: int, lines: list[str], result: Result | None) -> Result:
    def said(prefix: str) -> list[str]:
        return [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]

    if status == DONE and result is not None:
        for warning in said("warning: "):
            warnings.warn(warning, StekloffWarning, stacklevel=3)
        return result
    message = "\n".join(said("error: "))
    if status == BAD_INPUT and message:
        raise InputError(message)
    if status == UNTRUSTED:
        raise UntrustedError(message or "\n".join(said("warning: ")), result)
    raise StekloffError(message or "\n".join([f"The program ended with status {status}.", *lines[-LAST_LINES:]]))

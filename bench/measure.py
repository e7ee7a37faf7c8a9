"""Runs a command as a whole process, and measures its wall time and the peak memory of all its ranks."""

import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "artifacts/stekloff/stekloff"
SCRATCH = ROOT / "artifacts/bench"

# The exit status of timeout(1) when it has stopped its command.
TIMED_OUT = 124

# How many letters are shown of what a failed command said last.
LAST_WORDS = 300


@dataclass
class Sample:
    seconds: float
    megabytes: float
    eigenvalues: list[complex]


class Unfinished(Exception):
    """The command failed or ran past its limit."""


def run(
    command: list[str], ranks: int | None, limit: float = 3600, environment: dict[str, str] | None = None
) -> Sample:
    """Without `ranks`, the command runs with no launcher. Each rank's peak resident size comes from GNU time."""
    log = SCRATCH / "peaks.txt"
    log.write_text("")
    launcher = [] if ranks is None else ["mpiexec", "-n", str(ranks)]
    # No process may take more than four fifths of the machine, so that a failure is its own and not the machine's.
    cap = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 4 // 5 // (ranks or 1)
    wrapper = ["/usr/bin/time", "-a", "-o", str(log), "-f", "peak %M", "prlimit", f"--data={cap}"]
    start = time.perf_counter()
    done = subprocess.run(
        ["timeout", str(limit), *launcher, *wrapper, *command],
        capture_output=True,
        text=True,
        check=False,
        cwd=SCRATCH,
        env={**os.environ, **(environment or {})},
    )
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        if done.returncode == TIMED_OUT:
            raise Unfinished(f"stopped after {limit:.0f} s")
        last_words = (done.stderr.strip() or done.stdout.strip())[-LAST_WORDS:]
        raise Unfinished(f"failed after {seconds:.0f} s: {last_words}")
    peaks = [int(line.split()[1]) for line in log.read_text().splitlines() if line.startswith("peak")]
    values = [
        complex(*map(float, line.split()[1:3])) for line in done.stdout.splitlines() if line.startswith("eigenvalue ")
    ]
    return Sample(seconds, sum(peaks) * 1024 / 1e6, values)


def stekloff(case: dict, ranks: int, command: str = "solve") -> Sample:
    (SCRATCH / "case.json").write_text(json.dumps(case))
    sample = run([str(PROGRAM), command, "case.json", *(["--output", "result"] if command == "solve" else [])], ranks)
    if command == "solve":
        sample.eigenvalues = [complex(value["re"], value["im"]) for value in last_result()["eigenvalues"]]
    return sample


def last_result() -> dict:
    return json.loads((SCRATCH / "result/result.json").read_text())


def median_of(samples: list[Sample]) -> Sample:
    return Sample(
        statistics.median(s.seconds for s in samples),
        statistics.median(s.megabytes for s in samples),
        samples[0].eigenvalues,
    )


def median(measure: Callable[[], Sample], repeats: int) -> Sample:
    return median_of([measure() for _ in range(repeats)])


def show(label: str, sample: Sample, remark: str = "") -> None:
    print(f"  {label:<46}{sample.seconds:8.2f} s{sample.megabytes:8.0f} MB  {remark}", flush=True)


def judge(claim: str, ratio: float, target: float, at_least: bool = True) -> None:
    met = ratio >= target if at_least else ratio <= target
    bound = "at least" if at_least else "at most"
    print(f"  {claim}: {ratio:.2f} (target {bound} {target:g}: {'met' if met else 'MISSED'})", flush=True)

"""Runs a command as a whole process, and measures its wall time and the peak memory of all its ranks."""

import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "artifacts/stekloff/stekloff"
SCRATCH = ROOT / "artifacts/bench"

# The exit status of timeout(1) when it has stopped its command.
TIMED_OUT = 124

# How many letters are shown of what a failed command said last.
LAST_WORDS = 300

# No run may take more memory than this, nor than this share of the machine's, so that a failure is its own and not
# the machine's.
MOST_BYTES, MOST_SHARE = 15_000_000_000, 0.8

# In seconds. Unless --limit says otherwise, every run is stopped after this, which no healthy one comes near.
DEFAULT_LIMIT = 600.0

# In seconds. A longer run is not repeated, since that would add many minutes and hardly move a ratio.
LONG_RUN = 8

_limit = DEFAULT_LIMIT


@dataclass
class Sample:
    seconds: float
    megabytes: float
    eigenvalues: list[complex]
    # The program's estimates of their errors, from the methods that give them.
    estimates: list[float] = field(default_factory=list)
    # Each rank's peak, in no particular order.
    rank_megabytes: list[float] = field(default_factory=list)


class Unfinished(Exception):
    """The command was skipped, failed or ran past its limit."""


class Stopped(Unfinished):
    """The command ran past its limit, which is therefore a lower bound on its time."""

    def __init__(self, seconds: float) -> None:
        super().__init__(f"stopped after {seconds:g} s")
        self.seconds = seconds


class Wrong(Unfinished):
    """The eigenvalues are wrong, so the times mean nothing. This ends the part."""


Outcome = Sample | Unfinished


def limit_all_runs(seconds: float) -> None:
    global _limit
    _limit = seconds


def machine_bytes() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def run(
    command: list[str], ranks: int | None, limit: float | None = None, environment: dict[str, str] | None = None
) -> Sample:
    """Without `ranks`, the command runs with no launcher. Each rank's peak resident size comes from GNU time."""
    limit = min(limit or _limit, _limit)
    log = SCRATCH / "peaks.txt"
    log.write_text("")
    launcher = [] if ranks is None else ["mpiexec", "-n", str(ranks)]
    cap = int(min(MOST_BYTES, MOST_SHARE * machine_bytes())) // (ranks or 1)
    wrapper = ["/usr/bin/time", "-a", "-o", str(log), "-f", "peak %M", "prlimit", f"--data={cap}"]
    # timeout signals its command and then its whole group. On a second signal mpiexec leaves at once, and its ranks
    # would linger into the next run.
    stopper = ["timeout", *(["--foreground"] if launcher else []), str(limit)]
    start = time.perf_counter()
    done = subprocess.run(
        [*stopper, *launcher, *wrapper, *command],
        capture_output=True,
        text=True,
        check=False,
        cwd=SCRATCH,
        env={**os.environ, **(environment or {})},
    )
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        if done.returncode == TIMED_OUT:
            raise Stopped(limit)
        last_words = (done.stderr.strip() or done.stdout.strip())[-LAST_WORDS:]
        raise Unfinished(f"failed after {seconds:.0f} s: {last_words}")
    peaks = [int(line.split()[1]) for line in log.read_text().splitlines() if line.startswith("peak")]
    values = [
        complex(*map(float, line.split()[1:3])) for line in done.stdout.splitlines() if line.startswith("eigenvalue ")
    ]
    megabytes = [peak * 1024 / 1e6 for peak in peaks]
    return Sample(seconds, sum(megabytes), values, rank_megabytes=megabytes)


def stekloff(case: dict, ranks: int, command: str = "solve", settings: tuple[str, ...] = ()) -> Sample:
    (SCRATCH / "case.json").write_text(json.dumps(case))
    options = [word for setting in settings for word in ("--set", setting)]
    options += ["--output", "result"] if command == "solve" else []
    sample = run([str(PROGRAM), command, "case.json", *options], ranks)
    if command == "solve":
        values = last_result()["eigenvalues"]
        sample.eigenvalues = [complex(value["re"], value["im"]) for value in values]
        sample.estimates = [value["errorEstimate"] for value in values if value["errorEstimate"] is not None]
    return sample


def build_helper() -> str:
    """The program for what the command line cannot measure alone."""
    build = ["dotnet", "build", str(ROOT / "bench/Stekloff.Bench"), "-c", "Release", "-o", str(SCRATCH / "helper")]
    subprocess.run([*build, "--disable-build-servers"], check=True, stdout=subprocess.DEVNULL)
    return str(SCRATCH / "helper/Stekloff.Bench")


def last_result() -> dict:
    return json.loads((SCRATCH / "result/result.json").read_text())


def median_of(samples: list[Sample]) -> Sample:
    return Sample(
        statistics.median(s.seconds for s in samples),
        statistics.median(s.megabytes for s in samples),
        samples[0].eigenvalues,
        samples[0].estimates,
        [statistics.median(peaks) for peaks in zip(*(sorted(s.rank_megabytes) for s in samples), strict=True)],
    )


def median(measure: Callable[[], Sample], repeats: int) -> Sample:
    first = measure()
    return first if first.seconds > LONG_RUN else median_of([first, *(measure() for _ in range(repeats - 1))])


def attempt(measure: Callable[[], Sample]) -> Outcome:
    try:
        return measure()
    except Unfinished as reason:
        return reason


def show(label: str, outcome: Outcome, remark: str = "") -> None:
    if isinstance(outcome, Sample):
        print(f"  {label:<46}{outcome.seconds:8.2f} s{outcome.megabytes:8.0f} MB  {remark}", flush=True)
    else:
        print(f"  {label}: {outcome}", flush=True)


def judge(claim: str, ratio: float, target: float, at_least: bool = True) -> None:
    met = ratio >= target if at_least else ratio <= target
    bound = "at least" if at_least else "at most"
    print(f"  {claim}: {ratio:.2f} (target {bound} {target:g}: {'met' if met else 'MISSED'})", flush=True)

"""The one table of a run, in Markdown: the machine, the peers' versions, and a row for each comparison."""

import os
import platform
import re
from pathlib import Path

from measure import SCRATCH, Outcome, Sample, Stopped, machine_bytes

FILE = SCRATCH / "summary.md"

COLUMNS = (
    "| Work | Our seconds | Our MB | Compared with | Its seconds | Its MB | Its time over ours | Notes |\n"
    "|---|---:|---:|---|---:|---:|---:|---|\n"
)


def processor() -> str:
    """Arm's kernels give no model name."""
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    return next((line.partition(":")[2].strip() for line in lines if line.startswith("model name")), platform.machine())


def begin(command: str, versions: list[str]) -> None:
    machine = f"{processor()}, {len(os.sched_getaffinity(0))} cores, {machine_bytes() / 2**30:.0f} GiB"
    peers = "; ".join(versions) or "none"
    FILE.write_text(f"- Command: `{command}`\n- Machine: {machine}\n- Peers: {peers}\n\n{COLUMNS}")


def figure(number: float) -> str:
    """Three digits, which is more than any timing here repeats to."""
    return f"{number:,.0f}" if number >= 100 else f"{number:#.3g}".rstrip(".")


def cost(outcome: Outcome | None) -> list[str]:
    if isinstance(outcome, Sample):
        return [figure(outcome.seconds), f"{outcome.megabytes:,.0f}"]
    return [f"over {outcome.seconds:g}" if isinstance(outcome, Stopped) else "–", "–"]


def ratio(ours: Outcome, theirs: Outcome | None) -> str:
    if isinstance(ours, Sample) and isinstance(theirs, Sample | Stopped):
        return ("over " if isinstance(theirs, Stopped) else "") + figure(theirs.seconds / ours.seconds)
    if isinstance(ours, Stopped) and isinstance(theirs, Sample):
        return f"under {figure(theirs.seconds / ours.seconds)}"
    return "–"


def add(work: str, ours: Outcome, peer: str = "–", theirs: Outcome | None = None, notes: str = "") -> None:
    """Each row is written at once, so that an interrupted run keeps what it has measured."""
    sides = (("ours", ours), ("the other", theirs))
    reasons = [f"{side}: {outcome}" for side, outcome in sides if isinstance(outcome, Exception)]
    cells = [work, *cost(ours), peer, *cost(theirs), ratio(ours, theirs), "; ".join(filter(None, [notes, *reasons]))]
    # What a failed command said may hold line ends and bars.
    row = " | ".join(" ".join(cell.split()).replace("|", "\\|") for cell in cells)
    # The manual writes 1e-4 where Python writes 1e-04.
    row = re.sub(r"(?<=\de-)0(?=\d)", "", row)
    with FILE.open("a") as file:
        file.write(f"| {row} |\n")

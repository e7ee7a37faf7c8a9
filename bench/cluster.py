"""Memory and traffic on many oversubscribed ranks, and the projection to a large job that follows from them."""

import math
import statistics
from dataclasses import dataclass

from measure import judge, last_result, stekloff
from scaling import square_case

# What is assumed of a cluster's network: seconds for a message and for a byte, with a node's ranks sharing its link.
LATENCY, BYTE = 5e-6, 1 / 200e6
COARSE_CELLS_PER_RANK = 128
PHASES_THAT_DIVIDE = ("refine", "assemble", "multigrid", "project", "checkpoint")


@dataclass
class Load:
    """The busiest rank's."""

    unknowns: float
    messages: float
    sent: float
    reductions: float
    start: float
    growth: float
    imbalance: float


def measure(ranks: int, cells: int, refinements: int) -> Load:
    stekloff(square_case("multigrid-correction", refinements, cells), ranks)
    result = last_result()
    growth = [peak - start for peak, start in zip(result["peakBytesPerRank"], result["startBytesPerRank"])]
    most = [max(result[f"{name}PerRank"]) for name in ("messages", "sentBytes", "reductions", "startBytes")]
    load = Load(result["unknowns"] / ranks, *most, max(growth), max(growth) / statistics.mean(growth))
    print(
        f"| {ranks} | {result['unknowns']:,} | {load.messages:,} | {load.sent / 1e6:.1f} | {load.reductions:,} "
        f"| {load.start / 1e6:.0f} + {load.growth / 1e6:.0f} | {load.imbalance:.2f} |",
        flush=True,
    )
    return load


def seconds_of(case: dict, phases: tuple[str, ...]) -> float:
    stekloff(case, 2)
    return sum(time["max"] for name, time in last_result()["timings"].items() if name in phases)


def ranks(_repeats: int) -> None:
    print("| Ranks | Unknowns | Messages | MB sent | Reductions | MB at start + growth | Growth over mean |\n|---:|---:|---:|---:|---:|---:|---:|")
    measure(4, 32, 5)
    sixteen = measure(16, 64, 5)
    most = measure(32, 90, 5)
    judge("16 ranks: the largest growth of memory over the mean", sixteen.imbalance, 1.3, at_least=False)

    fine = seconds_of(square_case("multigrid-correction", 5), PHASES_THAT_DIVIDE) / (2049**2 / 2) * most.unknowns
    print("\n| Ranks | Unknowns | Coarse unknowns | Coarse s | Fine s | Network s | MB a rank | MB a leader |\n|---:|---:|---:|---:|---:|---:|---:|---:|")
    for count in (64, 512, 4096):
        # The coarse problem is solved here at its full size, and gets no credit for having more than two ranks there.
        cells = round(math.sqrt(COARSE_CELLS_PER_RANK * count / 2))
        coarse = seconds_of(square_case("multigrid-correction", 2, cells), ("partition", "factorise", "eigensolve"))
        stekloff(square_case("direct", 0, cells), 1)
        factors = last_result()["peakBytesPerRank"][0] - last_result()["startBytesPerRank"][0]
        leaders = max(1, (cells + 1) ** 2 // 16_000)
        network = LATENCY * (most.messages + 2 * math.log2(count) * most.reductions) + BYTE * most.sent
        memory = most.start + most.growth + 120 * 2 * cells**2
        print(
            f"| {count:,} | {count * most.unknowns:.1e} | {(cells + 1) ** 2:,} | {coarse:.1f} | {fine:.1f} | {network:.2f} "
            f"| {memory / 1e6:.0f} | {(memory + 2 * factors / leaders) / 1e6:.0f} |",
            flush=True,
        )

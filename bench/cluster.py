"""Memory and traffic on many oversubscribed ranks, and the projection to a large job that follows from them."""

import math
import statistics

from measure import judge, last_result, stekloff
from scaling import square_case

# What is assumed of a cluster's network: seconds for a message and for a byte, with a node's ranks sharing its link.
LATENCY, BYTE = 2e-6, 1 / 200e6

# The projected job, and the levels of the runs that it is projected from.
UNKNOWNS_PER_RANK, COARSE_CELLS_PER_RANK, LEVELS = 512**2, 32, 7
SAMPLE_LEVELS, TRIAL_LEVELS = 5, 3

# As in Team.cs.
ROWS_PER_LEADER = 16_000

# What is assumed for each cell of the coarse mesh, which every rank holds whole.
BYTES_PER_COARSE_CELL = 120

FINE_PHASES = ("refine", "assemble", "multigrid", "project", "checkpoint")


def solve(ranks: int, cells: int, refinements: int, method: str = "multigrid-correction") -> dict:
    stekloff(square_case(method, refinements, cells), ranks)
    result = last_result()
    result["growth"] = [peak - start for peak, start in zip(result["peakBytesPerRank"], result["startBytesPerRank"])]
    return result


def measure(ranks: int, cells: int) -> dict:
    """The first rank leads the coarse solves, so its messages are shown apart."""
    result = solve(ranks, cells, SAMPLE_LEVELS)
    messages, growth = result["messagesPerRank"], result["growth"]
    print(
        f"| {ranks} | {result['unknowns']:,} | {max(messages[1:]):,} | {messages[0]:,} "
        f"| {max(result['sentBytesPerRank']) / 1e6:.0f} | {max(result['reductionsPerRank'])} "
        f"| {max(result['startBytesPerRank']) / 1e6:.0f} + {max(growth) / 1e6:.0f} "
        f"| {max(growth) / statistics.mean(growth):.2f} |",
        flush=True,
    )
    return result


def project(sample: dict, count: int, seconds_per_unknown: float) -> None:
    cells = round(math.sqrt(COARSE_CELLS_PER_RANK * count / 2))
    rows, deeper = (cells + 1) ** 2, LEVELS / SAMPLE_LEVELS
    team = min(count, 2 ** math.ceil(math.log2(ROWS_PER_LEADER * count / rows)))

    # The coarse problem runs here at its full size, on fewer levels.
    # It gets no credit for having more than two leaders.
    trial = solve(2, cells, TRIAL_LEVELS)
    coarse = (trial["timings"]["total"]["max"] - seconds_per_unknown * trial["unknowns"] / 2) * LEVELS / TRIAL_LEVELS
    factors = solve(1, cells, 0, "direct")["growth"][0] * team / count

    # A leader's own traffic is all put down to its team, which overstates it.
    messages = sample["messagesPerRank"]
    latencies = (
        max(messages[1:])
        + 2 * math.log2(count) * max(sample["reductionsPerRank"])
        + messages[0] * team / sample["ranks"]
    )
    sent = (
        max(sample["sentBytesPerRank"][1:])
        + sample["sentBytesPerRank"][0] * (rows * team / count) / sample["stages"][0]["unknowns"]
    )
    network, fine = deeper * (LATENCY * latencies + BYTE * sent), seconds_per_unknown * UNKNOWNS_PER_RANK
    memory = max(sample["peakBytesPerRank"]) + BYTES_PER_COARSE_CELL * 2 * cells**2
    print(
        f"| {count:,} | {count * UNKNOWNS_PER_RANK:.1e} | {rows:,} | {fine:.1f} | {coarse:.1f} "
        f"| {network:.1f} | {fine + coarse + network:.1f} "
        f"| {memory / 1e6:.0f} | {(memory + 2 * factors) / 1e6:.0f} |",
        flush=True,
    )


def ranks(_repeats: int) -> None:
    print(
        "| Ranks | Unknowns | Messages | A leader's | MB sent | "
        "Reductions | MB at start + growth | Growth over mean |\n" + "|---:" * 8 + "|"
    )
    _, sixteen, most = measure(4, 32), measure(16, 64), measure(24, 78)
    judge(
        "16 ranks: the largest growth of memory over the mean",
        max(sixteen["growth"]) / statistics.mean(sixteen["growth"]),
        1.3,
        at_least=False,
    )

    paired = solve(2, 64, SAMPLE_LEVELS)
    rate = sum(paired["timings"][name]["max"] for name in FINE_PHASES) / (paired["unknowns"] / 2)
    print(f"  microseconds for each unknown of a rank: {1e6 * rate:.2f}")
    print(
        "| Ranks | Unknowns | Coarse unknowns | Fine s | Coarse s | "
        "Network s | Total s | MB a rank | MB a leader |\n" + "|---:" * 9 + "|"
    )
    for count in (64, 512, 4096):
        project(most, count, rate)

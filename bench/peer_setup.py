"""What every comparison with a peer shares. It needs nothing beyond the standard library."""

from measure import ROOT, stekloff

# Eigenvalues of the same discrete problem must agree this well. The peers iterate to 1e-8.
AGREEMENT = 1e-7
PEERS = ROOT / "bench/peer-scripts"

# The survey's mesh is coarser than the peers', so its eigenvalues count from a little further away.
SURVEY_REACH = 1.02
SURVEY_COUNT = 16


def covering_count(case: dict, wanted: list[complex]) -> int:
    """How many eigenvalues a solver must take around the mean of the wanted ones to get them all."""
    shift = sum(wanted) / len(wanted)
    reach = max(abs(value - shift) for value in wanted)
    survey = {**case, "eigenvalues": {"count": SURVEY_COUNT, "target": f"{shift.real}+{shift.imag}i"}}
    return sum(abs(value - shift) < SURVEY_REACH * reach for value in stekloff(survey, 1).eigenvalues)

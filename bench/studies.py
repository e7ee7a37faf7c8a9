"""What a sweep saves over separate runs, and what the report costs."""

import json
from functools import partial

import summary
from measure import PROGRAM, SCRATCH, Sample, Wrong, judge, median, run, show, stekloff
from scaling import square_case, unknowns

POINTS = 50

# A sweep and a separate run may choose different meshes, so they agree only this well.
AGREEMENT = 1e-6

SLIT = {"problem": {"type": "scattering", "index": "4+4i"}, "mesh": {"domain": "slit"}}


def sweep(_repeats: int) -> None:
    """Each way runs once, since it is 50 solves already."""
    cases = {"auto on the slit": SLIT, "multigrid-correction, 263,169 unknowns": square_case("multigrid-correction", 3)}
    for label, case in cases.items():
        print(f"{POINTS} wavenumbers from 1 to 1.5: {label}", flush=True)
        (SCRATCH / "case.json").write_text(json.dumps(case))
        together = run(
            [str(PROGRAM), "sweep", "case.json", "--vary", f"problem.wavenumber=1:1.5:{POINTS}", "--output", "sweep"], 2
        )
        show("sweep", together)
        points = json.loads((SCRATCH / "sweep/sweep.json").read_text())["points"]
        apart = Sample(0, 0, [])
        for point in points:
            alone = stekloff({**case, "problem": {**case["problem"], "wavenumber": point["values"][0]}}, 2)
            apart = Sample(apart.seconds + alone.seconds, max(apart.megabytes, alone.megabytes), [])
            # Later branches may leave the first four places.
            first = alone.eigenvalues[0]
            if min(abs(complex(value["re"], value["im"]) / first - 1) for value in point["eigenvalues"]) > AGREEMENT:
                raise Wrong(f"The sweep lacks {first} at k = {point['values'][0]}")
        show("separate runs", apart)
        summary.add(f"Sweep of {POINTS} wavenumbers, {label}", together, "separate runs", apart)
        judge("the sweep's time over theirs", together.seconds / apart.seconds, 1 / 3, at_least=False)


def report(repeats: int) -> None:
    cases = {
        "auto on the slit": SLIT,
        **{f"{unknowns(level):,} unknowns": square_case("multigrid-correction", level) for level in (4, 5)},
    }
    for label, case in cases.items():
        print(f"the report: {label}", flush=True)
        # The difference is smaller than the scatter of a few runs.
        without, full = (
            median(partial(stekloff, {**case, "output": {"report": wanted}}, 2), 3 * repeats)
            for wanted in (False, True)
        )
        show("without", without)
        show("with", full, f"{(SCRATCH / 'result/report.html').stat().st_size / 1e6:.2f} MB of HTML")
        judge("its share of the time", 1 - without.seconds / full.seconds, 0.05, at_least=False)

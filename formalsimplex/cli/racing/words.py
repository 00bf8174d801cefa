"""What the report of a race says above its tables, and below them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from formalsimplex.cli.terminal import counted
from formalsimplex.comparison.peers import CLP_CLOCK_STEP
from formalsimplex.comparison.race import Conditions, Outcome
from formalsimplex.comparison.standings import SHIFTS, Standing, disagreements
from formalsimplex.model.result_parts import VERDICTS

MOSTLY = 0.5


def subject(outcomes: Sequence[Outcome], table: Sequence[Standing], conditions: Conditions) -> Iterator[str]:
    if isinstance(table[0].source, str):
        yield f"{counted(len(table), 'model')}, {counted(len(outcomes), 'solve')} by each run."
    else:
        yield f"The paper's family: {counted(len(outcomes), 'draw')} over {counted(len(table), 'size')}."
    if named := [f"{racer.label} is {racer.run}" for racer in conditions.racers if racer.label != racer.run]:
        yield f"{', and '.join(filter(None, (', '.join(named[:-1]), named[-1])))}."


def fairness(conditions: Conditions) -> str:
    words, runs = [], [racer.run for racer in conditions.racers]
    if not all(racer.is_peer for racer in conditions.racers):
        form = "" if conditions.tableau_form == "auto" else f"{conditions.tableau_form} "
        words.append(
            "Each of our runs is at its best, as in solve: with presolve and scaling, and with the long-step ratio "
            "test, which the dual method does not have."
            if conditions.presolve
            else f"Our runs get the same {form}tableau, start, tolerances, cure for degeneracy and ratio test, "
            "with no long steps, no presolve and no scaling."
        )
        words += ["They pivot as a textbook does, with no perturbation until they stall."] * conditions.textbook
        words += ["auto still chooses its own route."] * ("auto" in runs and not conditions.presolve)
    if any(racer.is_peer for racer in conditions.racers):
        words.append("Peers run their simplex on one thread, with their own presolve and scaling.")
    if "highs" in runs and conditions.time_limit is not None:
        words.append("HiGHS measures its limit in wall time.")
    if "clp" in runs:
        words.append(
            f"Clp rounds its time down to steps of {CLP_CLOCK_STEP} s, so a shorter one gives no gain and no bar, "
            "and geometric means, wins and profiles add one step."
        )
    return " ".join(words)


def findings(outcomes: Sequence[Outcome], table: Sequence[Standing], conditions: Conditions) -> Iterator[str]:
    if any(line.heats for line in table):
        yield f"The shifts are {SHIFTS['iterations']} iterations and {SHIFTS['seconds']} s. A tie is a win for each."
    yield from _time_in_python(outcomes, conditions)
    yield from _endings(outcomes)
    if left_out := sum(not outcome.counts for outcome in outcomes):
        yield f"Left out of the figures, for an error or a disagreement: {left_out} of {len(outcomes)}."
    if not all(line.heats for line in table):
        yield "* Nothing is left of this line, so each run shows its own figure, which is not in the sum."
    if disputes := len(disagreements(outcomes)):
        yield f"The runs DISAGREE on {disputes} of {len(outcomes)}."
    elif any(sum(finish.status in VERDICTS for finish in outcome.finishes.values()) > 1 for outcome in outcomes):
        have_all_ended = all(outcome.verdict for outcome in outcomes)
        yield f"All runs {'' if have_all_ended else 'that ended '}agree on status and objective."


def _time_in_python(outcomes: Sequence[Outcome], conditions: Conditions) -> Iterator[str]:
    for racer in conditions.racers:
        finishes = [outcome.finishes[racer.label] for outcome in outcomes]
        in_rule, in_all = sum(f.rule_seconds or 0 for f in finishes), sum(f.seconds or 0 for f in finishes)
        if in_rule > MOSTLY * in_all:
            yield f"{racer.label} spends {in_rule / in_all:.0%} of its time in its Python rule: go by its iterations."


def _endings(outcomes: Sequence[Outcome]) -> Iterator[str]:
    verdicts = Counter(
        next((finish.status for finish in outcome.finishes.values() if finish.status in VERDICTS), None)
        for outcome in outcomes
        if outcome.counts
    )
    statuses = Counter((label, finish.status) for outcome in outcomes for label, finish in outcome.finishes.items())
    unended = {(label, status): count for (label, status), count in statuses.items() if status not in VERDICTS}
    time_outs = sum(count for (_, status), count in unended.items() if status == "time_limit")
    yield f"{', '.join(f'{verdicts[status]} {status}' for status in VERDICTS)}; {counted(time_outs, 'time-out')}."
    for (label, status), count in unended.items():
        yield f"{label}: {status.replace('_', ' ')} on {count} of {len(outcomes)}."
    if any(status != "error" for _, status in unended):
        yield "A solve with no verdict counts at its limit, or where it stopped. So a figure with > is a lower bound."

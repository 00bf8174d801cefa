"""A result's verdict in words, the same in the report, in the log, in a picture and in an exported tableau."""

from __future__ import annotations

from collections.abc import Iterator

from formalsimplex.base.lazy import decimal
from formalsimplex.base.tolerances import SHOWN_AS_BINDING
from formalsimplex.cli.solution import ShownSolution, violations
from formalsimplex.cli.terminal import counted, number
from formalsimplex.model.model import Model, variable_name
from formalsimplex.model.result import Result, Status
from formalsimplex.model.result_parts import VERDICTS

TITLES: dict[str, str] = {
    "error": "Error",
    Status.OPTIMAL: "Optimal",
    Status.INFEASIBLE: "Infeasible",
    Status.UNBOUNDED: "Unbounded",
    Status.TIME_LIMIT: "Stopped at the time limit",
    Status.ITERATION_LIMIT: "Stopped at the iteration limit",
    Status.CUTOFF: "Stopped at the cut-off",
    Status.INTERRUPTED: "Interrupted",
    Status.NUMERICAL_FAILURE: "Numerical failure",
}
PROOFS = {
    "exact": "Proof: exact. It is right for your model, as checked in fractions.",
    "strict": "Proof: strict. It is right for a model within 1e-13 of yours.",
    "tolerance": "This is not proven: it holds only within the usual tolerances.",
}
STRICT_CERTIFICATE = "Proof: strict. Its certificate is checked on your model."


def headline(result: Result) -> str:
    return f"{TITLES[result.status]}: {meaning(result)}"


def meaning(result: Result) -> str:
    if result.status == Status.OPTIMAL:
        return f"objective {_objective(result)}"
    if result.certificate is not None and result.certificate.kind == "crossed_bounds":
        return f"the lower bound of {result.certificate.name} is above its upper bound"
    if result.status == Status.INFEASIBLE:
        return "no point meets all rows and bounds"
    if result.status == Status.UNBOUNDED:
        return f"the objective can {'rise' if result.model.sense == 'maximize' else 'fall'} without limit"
    if result.status == Status.NUMERICAL_FAILURE:
        return "no verdict could be confirmed on this model; --exact may settle it"
    if result.status == Status.CUTOFF:
        return "no point is better than the cut-off"
    if result.objective is None:
        return "no verdict yet"
    return f"objective {_objective(result)} at the best point so far"


def standing(result: Result, solution: ShownSolution | None) -> Iterator[str]:
    """How far the answer can be trusted: the strength of a verdict's proof, or else whether the point is feasible."""
    if result.status not in VERDICTS and solution is not None:
        yield _feasibility(result.model, solution)
        if result.bound is not None:
            yield _bound(result, result.bound, solution)
    elif result.proof == "strict" and result.status != Status.OPTIMAL:
        yield STRICT_CERTIFICATE
    elif result.proof is not None:
        yield PROOFS[result.proof]


def sizes(model: Model) -> str:
    counts = counted(model.rows, "row"), counted(model.columns, "column"), counted(model.nonzeros, "nonzero")
    return ", ".join([model.sense, *counts, *(["integrality relaxed"] if model.origin.relaxed else [])])


def is_interior(result: Result) -> bool:
    return result.status == Status.OPTIMAL and result.basis is None


def effort(result: Result) -> str:
    in_the_barrier = sum(stage.iterations for stage in result.stages if stage.name == "barrier")
    iterations = in_the_barrier if is_interior(result) else result.iterations
    return f"{counted(iterations, 'iteration')} in {result.seconds:.3f} s: {method_and_rule(result)}"


def method_and_rule(result: Result) -> str:
    if is_interior(result):
        return "barrier, with no crossover"
    loops = " and then ".join(dict.fromkeys((result._first_method or result.method, result.method)))
    return f"{loops} method, {result.rule} rule"


def stages(result: Result) -> str:
    """A line with the total time of each kind of stage."""
    seconds = dict.fromkeys((stage.name for stage in result.stages), 0.0)
    for stage in result.stages:
        seconds[stage.name] += stage.seconds
    return "Stages: " + ", ".join(f"{name} {taken:.2f} s" for name, taken in seconds.items())


def called(model: Model, variable: int) -> str:
    return f"{'variable' if variable < model.columns else 'row'} {variable_name(model, variable)}"


def _objective(result: Result) -> str:
    """The objective as text. A fraction is followed by its decimal, with "about" if that is rounded."""
    exact, rounded = result.exact.objective if result.exact else None, number(result.objective)
    if exact is None or exact.denominator == 1:
        return rounded if exact is None else number(exact)
    is_whole = rounded != "-" and decimal.Decimal(rounded) == exact
    return f"{number(exact)}{' =' if is_whole else ', about'} {rounded}"


def _bound(result: Result, bound: float, solution: ShownSolution) -> str:
    """A sentence on the bound of the optimum, with the gap to it if the point is feasible."""
    words = f"The optimum is at {'most' if result.model.sense == 'maximize' else 'least'} {number(bound)}"
    if result.objective is None or solution.slacks.min(initial=0) < -SHOWN_AS_BINDING:
        return f"{words}."
    gap = abs(result.objective - bound)
    share = f", or {100 * gap / abs(result.objective):.2g}% of the objective" if result.objective else ""
    return f"{words}, so the gap is {number(gap, 3)}{share}."


def _feasibility(model: Model, solution: ShownSolution) -> str:
    broken = violations(solution)
    if not len(broken):
        return "That point is feasible."
    worst = int(broken[0])
    if solution.values.dtype != object and -solution.slacks[worst] <= SHOWN_AS_BINDING:
        return f"That point is all but feasible: it breaks no bound by more than {number(-solution.slacks[worst], 2)}."
    is_below = solution.values[worst] < solution.lower[worst]
    side, bound = ("below its lower", solution.lower[worst]) if is_below else ("above its upper", solution.upper[worst])
    others = f", the worst of {len(broken):,} broken bounds" if len(broken) > 1 else ""
    violation = f"{called(model, worst)} is {number(-solution.slacks[worst])} {side} bound {number(bound)}"
    return f"That point is not feasible: {violation}{others}."

"""The primal, formal and dual methods in fractions, pivot for pivot as the compiled engine takes them in textbook mode.

Every tie goes to the smallest variable. Nothing is perturbed: when a basis comes round again, Bland's rule takes over
until the objective moves, which makes every run finite.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import inf

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.exact.engine import ExactVerdict
from formalsimplex.model.result import Status
from formalsimplex.textbook.position import Number, Step
from formalsimplex.textbook.rational.rules import ExactRule, RuleMaker
from formalsimplex.textbook.rational.vertex import Problem, Vertex

CYCLE_REMARK = "A basis has come round again, so Bland's rule chooses until the objective moves."


class TextbookEngine:
    """`before` hears of each step ahead of it, and may raise to stop the run.

    `after` hears of each iteration once it is made, with the primal tableau's entering and leaving variables.
    """

    def __init__(
        self,
        vertex: Vertex,
        rule_for: RuleMaker,
        before: Callable[[Step], None],
        after: Callable[[TextbookEngine, Step, int, int], None],
    ) -> None:
        self.vertex, self._problem = vertex, vertex.problem
        self._rule_for, self._before, self._after = rule_for, before, after

    def run(self, method: str) -> ExactVerdict:
        if method != "primal" and (verdict := self._run_formal_side(method)):
            return verdict
        return self._run_primal_side()

    def on_true_bounds(self) -> Vertex:
        """The vertex with the model's own bounds, which the dual phase 1 has put aside."""
        vertex = self.vertex
        return vertex if vertex.problem is self._problem else Vertex(self._problem, vertex.frame, vertex.sides)

    def statuses_on_true_bounds(self) -> list[int]:
        vertex = self.vertex
        wanted = vertex.statuses if vertex.problem is self._problem else vertex.sides
        return [BASIC if variable in vertex.frame.factors.basic else side for variable, side in enumerate(wanted)]

    def as_seen_by(self, method: str, phase: int) -> Vertex:
        return self.vertex.priced_by_infeasibility() if (method, phase) == ("primal", 1) else self.vertex

    def _run_primal_side(self) -> ExactVerdict:
        rule = self._rule_for(self.vertex, False)
        if self.vertex.infeasibilities(self.vertex.rows):
            self._run_phase("primal", 1, rule)
            if infeasibilities := self.vertex.infeasibilities(self.vertex.rows):
                return self._infeasible(infeasibilities)
        runaway = self._run_phase("primal", 2, rule)
        return ExactVerdict(Status.OPTIMAL, {}) if runaway is None else _unbounded_along(self.vertex, runaway)

    def _run_formal_side(self, method: str) -> ExactVerdict | None:
        """There is no verdict if the dual is infeasible, for then only the primal side can say what the model is."""
        rule = self._rule_for(self.vertex, True)
        self.vertex = _at_favoured_bounds(self._problem, self.vertex)
        if self.vertex.infeasibilities(self.vertex.columns):
            self.vertex = _at_favoured_bounds(_boxed(self._problem), self.vertex)
            self._run_phase(method, 1, rule)
            self.vertex = _at_favoured_bounds(self._problem, self.vertex)
            if self.vertex.infeasibilities(self.vertex.columns):
                return None
        stuck = self._run_phase(method, 2, rule)
        return (
            ExactVerdict(Status.OPTIMAL, {})
            if stuck is None
            else self._infeasible(self.vertex.infeasibilities([stuck]))
        )

    def _run_phase(self, method: str, phase: int, rule: ExactRule) -> int | None:
        """The simplex loop. It returns the variable of an unbounded edge, or None at the optimum."""
        watch, seen = _CycleWatch(), self.as_seen_by(method, phase)
        while candidates := seen.infeasibilities(seen.columns if method == "primal" else seen.rows):
            cycling = watch.has_cycled(seen)
            chosen = min(candidates) if cycling else rule.choose(seen, candidates)
            blocker = _dual_ratio_test(seen, chosen) if method == "dual" else _ratio_test(seen, chosen)
            step = Step(seen, method, phase, chosen, blocker, CYCLE_REMARK if cycling else "")
            self._before(step)
            if blocker is None:
                return chosen
            self.vertex = self.vertex.moved(chosen, blocker, seen.landing(chosen, blocker))
            self._after(self, step, *sorted((chosen, blocker), key=seen.is_basic))
            left, seen = seen, self.as_seen_by(method, phase)
            if blocker != chosen:
                rule.pivoted(left, seen, chosen, blocker)
        self._before(Step(seen, method, phase))
        return None

    def _infeasible(self, infeasibilities: dict[int, Number]) -> ExactVerdict:
        """The rows of these basic variables add up to one that cannot hold."""
        weights = {variable: (-1 if shortfall > 0 else 1, 1) for variable, shortfall in infeasibilities.items()}
        return ExactVerdict(Status.INFEASIBLE, self.vertex.frame.factors.btran(weights))


def _unbounded_along(vertex: Vertex, runaway: int) -> ExactVerdict:
    way = vertex.way(runaway)
    ray = {variable: (-way * entry).as_integer_ratio() for variable, entry in vertex.column(runaway).items()}
    return ExactVerdict(Status.UNBOUNDED, {**ray, runaway: (way, 1)})


def _at_favoured_bounds(problem: Problem, vertex: Vertex) -> Vertex:
    """The same basis, with each nonbasic variable at the bound that makes its price right, if it has that bound."""
    wanted = [
        AT_LOWER if price > 0 else AT_UPPER if price < 0 else place
        for price, place in zip(vertex.prices, vertex.sides, strict=True)
    ]
    return Vertex(problem, vertex.frame, wanted)


def _boxed(problem: Problem) -> Problem:
    """The dual phase 1. Every basis of it can be dual feasible, and its objective is minus the dual infeasibility."""
    return problem._replace(
        lower=[Fraction(-1 if bound == -inf else 0) for bound in problem.lower],
        upper=[Fraction(1 if bound == inf else 0) for bound in problem.upper],
        offset=Fraction(),
    )


def _ratio_test(vertex: Vertex, entering: int) -> int | None:
    """The row that stops the entering column, on the primal tableau or on the formal one."""
    ratios = vertex.ratios(entering)
    leaving = _least(ratios)
    reach = vertex.reach(entering)
    return entering if reach < inf and (leaving is None or reach <= ratios[leaving]) else leaving


def _dual_ratio_test(vertex: Vertex, leaving: int) -> int | None:
    """Among the columns that can move the leaving variable toward its bound, the one that does so most cheaply."""
    must_rise = vertex.values[leaving] < vertex.lower[leaving]
    ratios: dict[int, Number] = {}
    for variable, entry in vertex.row(leaving).items():
        value, column_must_rise = vertex.values[variable], must_rise == (entry < 0)
        if value < vertex.upper[variable] if column_must_rise else value > vertex.lower[variable]:
            ratios[variable] = abs(vertex.prices[variable] / entry)
    return _least(ratios)


def _least(ratios: dict[int, Number]) -> int | None:
    return min(sorted(ratios), key=ratios.__getitem__, default=None)


class _CycleWatch:
    """Remembers the bases that were met since the objective last moved."""

    def __init__(self) -> None:
        self._objective: Fraction | None = None
        self._met: set[frozenset[int]] = set()
        self._cycled = False

    def has_cycled(self, vertex: Vertex) -> bool:
        objective, basis = vertex.objective, frozenset(vertex.rows)
        if objective != self._objective:
            self._objective, self._met, self._cycled = objective, set(), False
        self._cycled |= basis in self._met
        self._met.add(basis)
        return self._cycled

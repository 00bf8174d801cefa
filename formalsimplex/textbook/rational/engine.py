"""The primal, formal and dual methods in fractions, pivot for pivot as the compiled engine takes them in textbook mode.

A tie goes to the smallest variable, unless a user's rule breaks it. Nothing is perturbed: when a basis comes round
again, Bland's rule takes over until the objective moves, which makes every run finite.
"""

from __future__ import annotations

from collections.abc import Callable

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.exact.engine import CycleWatch, ExactVerdict, infeasible_by, unbounded_along
from formalsimplex.exact.form import IntegerForm
from formalsimplex.exact.ratio_test import ratio_test
from formalsimplex.exact.ratios import ONE, ZERO
from formalsimplex.model.result import Status
from formalsimplex.textbook.position import Number, Step
from formalsimplex.textbook.rational.rules import ExactRule, RuleMaker
from formalsimplex.textbook.rational.vertex import Vertex

CYCLE_REMARK = "A basis has come round again, so Bland's rule chooses until the objective moves."


class TextbookEngine:
    """Takes the pivots. `before` hears of each step ahead of it, and may raise to stop the run.

    `after` hears of each iteration once it is made, with the primal tableau's entering and leaving variables.
    """

    def __init__(
        self,
        vertex: Vertex,
        rule_for: RuleMaker,
        before: Callable[[TextbookEngine, Step], None],
        after: Callable[[TextbookEngine, Step, int, int], None],
    ) -> None:
        self.vertex, self._form = vertex, vertex.form
        self._rule_for, self._before, self._after = rule_for, before, after

    def run(self, method: str) -> ExactVerdict:
        if method != "primal" and (verdict := self._run_formal_side(method)):
            return verdict
        return self._run_primal_side()

    def on_true_bounds(self) -> Vertex:
        """The vertex with the model's own bounds, which the dual phase 1 has put aside."""
        vertex = self.vertex
        return vertex if vertex.form is self._form else vertex.restated(self._form, vertex.sides)

    def statuses_on_true_bounds(self) -> list[int]:
        vertex = self.vertex
        wanted = vertex.statuses if vertex.form is self._form else vertex.sides
        return [BASIC if vertex.is_basic(variable) else side for variable, side in enumerate(wanted)]

    def _as_seen_by(self, method: str, phase: int) -> Vertex:
        return self.vertex.in_primal_phase_1() if (method, phase) == ("primal", 1) else self.vertex

    def _run_primal_side(self) -> ExactVerdict:
        rule = self._rule_for(self.vertex, False)
        if self.vertex.infeasibilities(basic=True):
            self._run_phase("primal", 1, rule)
            if infeasibilities := self.vertex.infeasibilities(basic=True):
                return infeasible_by(self.vertex.tableau, infeasibilities)
        runaway = self._run_phase("primal", 2, rule)
        return ExactVerdict(Status.OPTIMAL, {}) if runaway is None else unbounded_along(self.vertex.tableau, runaway)

    def _run_formal_side(self, method: str) -> ExactVerdict | None:
        """Run the formal or the dual method. Return None if the dual is infeasible: the primal side then decides."""
        rule = self._rule_for(self.vertex, True)
        self.vertex = _at_favoured_bounds(self._form, self.vertex)
        if self.vertex.infeasibilities(basic=False):
            self.vertex = _at_favoured_bounds(_boxed(self._form), self.vertex)
            self._run_phase(method, 1, rule)
            self.vertex = _at_favoured_bounds(self._form, self.vertex)
            if self.vertex.infeasibilities(basic=False):
                return None
        stuck = self._run_phase(method, 2, rule)
        return ExactVerdict(Status.OPTIMAL, {}) if stuck is None else infeasible_by(self.vertex.tableau, [stuck])

    def _run_phase(self, method: str, phase: int, rule: ExactRule) -> int | None:
        """The simplex loop. It returns the variable of an unbounded edge, or None at the optimum."""
        watch, seen, rule.phase = CycleWatch(), self._as_seen_by(method, phase), phase
        while candidates := seen.infeasibilities(basic=method != "primal"):
            chosen = min(candidates) if watch.has_cycled else rule.choose(seen, candidates)
            tied = _dual_ratio_test(seen, chosen) if method == "dual" else _ratio_test(seen, chosen)
            is_for_the_rule = len(tied) > 1 and not watch.has_cycled
            blocker = rule.break_tie(seen, chosen, tied) if is_for_the_rule else min(tied, default=None)
            step = Step(seen, method, phase, chosen, blocker, CYCLE_REMARK if watch.has_cycled else "")
            self._before(self, step)
            if blocker is None:
                return chosen
            self.vertex = self.vertex.moved(chosen, blocker, seen.landing(chosen, blocker))
            self._after(self, step, *sorted((chosen, blocker), key=seen.is_basic))
            left, seen = seen, self._as_seen_by(method, phase)
            watch.note(chosen, blocker, has_moved=seen.objective != left.objective)
            if blocker != chosen:
                rule.pivoted(left, seen, chosen, blocker)
        self._before(self, Step(seen, method, phase))
        return None


def _at_favoured_bounds(form: IntegerForm, vertex: Vertex) -> Vertex:
    """Return the same basis, with each nonbasic variable at the bound that suits its reduced cost, if it has it."""
    pairs = zip(vertex.reduced_costs, vertex.sides, strict=True)
    return vertex.restated(form, [AT_LOWER if cost > 0 else AT_UPPER if cost < 0 else side for cost, side in pairs])


def _boxed(form: IntegerForm) -> IntegerForm:
    """Return the dual phase 1: each basis can be dual feasible, and the objective is minus the dual infeasibility."""
    lower, upper = [ZERO if end else (-1, 1) for end in form.lower], [ZERO if end else ONE for end in form.upper]
    return form._replace(lower=lower, upper=upper, offset=ZERO)


def _ratio_test(vertex: Vertex, entering: int) -> list[int]:
    """Return the variables that stop the entering column first, on the primal tableau or on the formal one."""
    return sorted(ratio_test(vertex.tableau, entering, vertex.tableau.edge(entering))[0])


def _dual_ratio_test(vertex: Vertex, leaving: int) -> list[int]:
    """Return the columns that move the leaving variable toward its bound most cheaply."""
    must_rise = vertex.values[leaving] < vertex.lower[leaving]
    ratios: dict[int, Number] = {}
    for variable, entry in vertex.edge(leaving).items():
        value, column_must_rise = vertex.values[variable], must_rise == (entry > 0)
        if value < vertex.upper[variable] if column_must_rise else value > vertex.lower[variable]:
            ratios[variable] = abs(vertex.reduced_costs[variable] / entry)
    least = min(ratios.values(), default=None)
    return sorted(variable for variable, ratio in ratios.items() if ratio == least)

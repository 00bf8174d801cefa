"""`solve`: check the arguments, let a session find the verdict, and add what else was asked for."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from formalsimplex.base.arrays import Flags
from formalsimplex.driver import plan
from formalsimplex.driver.arguments import check_arguments
from formalsimplex.driver.context import SolveContext
from formalsimplex.driver.session import Session
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result, Status
from formalsimplex.prepare.standard import standard_form
from formalsimplex.simplex.budget import Budget

if TYPE_CHECKING:
    from formalsimplex.model.pivot_rule import PivotRule


def solve(
    model: Model,
    *,
    method: str = "auto",
    rule: str | PivotRule | type[PivotRule] | None = None,
    tableau_form: str = "auto",
    presolve: bool | None = None,
    textbook: bool = False,
    exact: bool = False,
    relax: bool = False,
    trace: bool = False,
    ranging: bool = False,
    explain: bool = False,
    basis: Basis | None = None,
    time_limit: float | None = None,
    iteration_limit: int | None = None,
    seed: int = 0,
    barrier: bool | None = None,
    threads: int | None = None,
) -> Result:
    """Solve a linear program. Each argument means what the flag of that name means to `fsimplex solve`.

    A verdict is checked on the model itself, and `proof` says how well it is proven. Limits and Ctrl-C give a result
    too, whose `basis` lets another solve go on from there.
    """
    arguments = dict(locals())
    return solve_with(arguments.pop("model"), Options(**arguments))


def solve_with(model: Model, options: Options) -> Result:
    check_arguments(model, options)
    model = relaxed(model) if options.relax else model
    if options.exact and options.on_step is not None:
        return with_analysis(_solve_by_the_book(model, options), options)
    return solve_in(Session(), SolveContext(model, standard_form(model), sense_sign(model), options))


def relaxed(model: Model) -> Model:
    return model.replace(integer=False, origin=model.origin._replace(relaxed=True)) if model.integer.any() else model


def solve_in(session: Session, context: SolveContext) -> Result:
    """An exact solve goes on from the floating-point basis."""
    options, result = context.options, session.solve(context)
    return with_analysis(_in_fractions(result, context) if options.exact else result, options)


def _in_fractions(floats: Result, context: SolveContext) -> Result:
    from formalsimplex.driver.in_fractions import finished_in_fractions
    from formalsimplex.exact.answer import NO_FRACTIONS

    if floats.status in (Status.TIME_LIMIT, Status.INTERRUPTED):
        return replace(floats, exact=NO_FRACTIONS)
    return finished_in_fractions(context, floats)


def with_analysis(result: Result, options: Options) -> Result:
    if not (options.ranging or options.explain):
        return result
    from formalsimplex.analysis.extras import with_extras

    return with_extras(result, options, _Subproblems())


def _solve_by_the_book(model: Model, options: Options) -> Result:
    """Steps that are shown are in fractions from the start."""
    from formalsimplex.textbook.rational.driver import solve_by_the_book

    method = options.method
    if method == "auto":
        method = plan.choose_method(standard_form(model), None, by_hand=True)
    return solve_by_the_book(model, options._replace(method=method, rule=plan.choose_rule(options)))


class _Subproblems:
    """The `Subproblems` of analysis/trials.py. Their verdicts are on the data as written, rounded or not."""

    def __init__(self) -> None:
        self._session = Session()

    def solve(self, model: Model, options: Options) -> Result:
        return solve_in(Session(), self._context(model, options))

    def start_at(self, statuses: Flags) -> None:
        self._session = Session(statuses)

    def resolve(self, model: Model, budget: Budget) -> Result:
        context = self._context(model, Options(rule="devex", presolve=False))
        context.budget = budget
        return self._session.solve(context)

    def _context(self, model: Model, options: Options) -> SolveContext:
        context = SolveContext(model, standard_form(model), sense_sign(model), options)
        context.allows_rounded_data = False
        return context

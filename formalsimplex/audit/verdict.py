"""Check the verdict of a saved answer on a model with one objective, and work out how well it is proven."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from formalsimplex.audit.reported import Faults, reported_faults, rounding_fault
from formalsimplex.audit.saved import Saved, UnusableAnswer
from formalsimplex.audit.strictly import strict_doubt
from formalsimplex.model.model import Model
from formalsimplex.model.result_parts import ProofStrength
from formalsimplex.proof.exact import ExactSystem
from formalsimplex.proof.tolerance import System, check_farkas, check_optimum, check_ray

_CERTIFICATES = {"optimal": (None,), "infeasible": ("farkas", "crossed_bounds"), "unbounded": ("ray",)}
_MEANINGLESS = {
    "optimal": ("conflict", "repair"),
    "infeasible": ("objective", "variables", "activities", "duals", "reduced_costs", "ranging", "optima"),
    "unbounded": ("objective", "duals", "reduced_costs", "ranging", "conflict", "repair", "optima"),
}


class Finding(NamedTuple):
    """With no `faults`, the answer holds at the level `proof`. `doubt` says why the strict check refused, if it did.

    `partly_checked` and `unchecked` name the fields of such an answer that the proof does not cover.
    """

    faults: list[str]
    proof: ProofStrength | None = None
    doubt: str | None = None
    partly_checked: Sequence[str] = ()
    unchecked: Sequence[str] = ()


def audit_verdict(model: Model, answer: Saved, further: Iterable[str | None] = ()) -> Finding:
    """Check the answer for a model with one objective. Any `further` faults count too."""
    try:
        require_a_verdict(model, answer)
        doubt = None if "exact" in answer else strict_doubt(model, answer)
    except UnusableAnswer as error:
        return Finding([str(error)])
    if faults := collected(chain(_faults(model, answer, doubt is None), further)):
        return Finding(faults)
    return Finding([], "exact" if "exact" in answer else "tolerance" if doubt else "strict", doubt)


def collected(faults: Faults) -> list[str]:
    """List the faults, up to and with the first field that cannot be read."""
    found: list[str] = []
    try:
        for fault in filter(None, faults):
            found.append(fault)
    except UnusableAnswer as error:
        found.append(str(error))
    return found


def require_a_verdict(model: Model, answer: Saved) -> None:
    status = answer.get("status", str)
    if status == "cutoff":
        raise UnusableAnswer("the status 'cutoff' is no verdict, and the answer holds no duals that prove its bound")
    if status not in _CERTIFICATES:
        raise UnusableAnswer(f"the status {status!r} is no verdict, so there is nothing to prove")
    if "model" in answer:
        _require_same_size(model, answer.part("model"))
    if (kind := answer.certificate_kind()) not in _CERTIFICATES[status]:
        raise UnusableAnswer(f"the status is {status}, but the certificate is {kind or 'missing'}")
    if "exact" in answer and answer.part("exact").certificate_kind() not in (None, kind):
        raise UnusableAnswer(f"the status is {status}, but {answer.path('exact.certificate')} is of another kind")
    if given := [key for key in _MEANINGLESS[status] if key in answer]:
        raise UnusableAnswer(f"the status is {status}, yet {given[0]} is given")


def _faults(model: Model, answer: Saved, is_strict: bool) -> Faults:
    status, kind = answer.get("status", str), answer.certificate_kind()
    if kind == "crossed_bounds":
        yield _crossing_fault(model, answer.part("certificate").get("name", str), "exact" in answer)
    elif "exact" in answer:
        yield from _exact_verdict(model, answer, status)
    elif not is_strict:  # What has passed the strict check is not held to the tolerances, which depend on units.
        yield _fault_within_tolerance(model, answer, status)
    yield from reported_faults(model, answer, answer)


def _require_same_size(model: Model, described: Saved) -> None:
    for key, count in (("rows", model.rows), ("columns", model.columns), ("nonzeros", model.nonzeros)):
        if key in described and described.get(key, int) != count:
            raise UnusableAnswer(f"it is for a model with {described.get(key, int)} {key}, and this one has {count}")


def _crossing_fault(model: Model, name: str, exactly: bool) -> str | None:
    """A row and a column may have the same name."""
    system = System(model)
    is_crossed = ExactSystem(model).is_crossed if exactly else lambda k: system.lower[k] > system.upper[k]
    if any(is_crossed(k) for k, own in enumerate(model.column_names + model.row_names) if own == name):
        return None
    return f"no row or column {name!r} has a lower bound above its upper bound"


def _fault_within_tolerance(model: Model, answer: Saved, status: str) -> str | None:
    columns, rows = model.column_names, model.row_names
    if status == "infeasible":
        return check_farkas(model, answer.part("certificate").vector("rows", rows)).fault
    x = answer.vector("variables", columns)
    if status == "unbounded":
        return check_ray(model, x, answer.part("certificate").vector("variables", columns)).fault
    return check_optimum(model, x, answer.vector("duals", rows)).fault


def _exact_verdict(model: Model, answer: Saved, status: str) -> Faults:
    """The fractions carry the proof, and the floats must be those fractions rounded."""
    system, exact, columns, rows = ExactSystem(model), answer.part("exact"), model.column_names, model.row_names
    if status == "infeasible":
        vector = exact.part("certificate").fractions("rows", rows)
        yield system.farkas_fault(vector)
        yield rounding_fault(answer.part("certificate"), "rows", rows, vector)
        return
    x = exact.fractions("variables", columns)
    if status == "unbounded":
        vector = exact.part("certificate").fractions("variables", columns)
        yield system.ray_fault(x, vector)
        yield rounding_fault(answer.part("certificate"), "variables", columns, vector)
    else:
        yield system.optimum_fault(x, exact.fractions("duals", rows))

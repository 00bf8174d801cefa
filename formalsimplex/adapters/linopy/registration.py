"""Make the solver's name known to linopy and PyPSA. Neither has a hook for that, so this is all that is patched."""

from __future__ import annotations

import enum
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import linopy
from linopy import solvers

from formalsimplex.adapters.running import NAME
from formalsimplex.base.lazy import lazy_module

if TYPE_CHECKING:
    from pypsa.optimization import mga

    from formalsimplex.adapters.linopy import solver as our_solver
else:  # The first needs a linopy that has passed `_check_shape`, and PyPSA is optional.
    our_solver = lazy_module("formalsimplex.adapters.linopy.solver")
    mga = lazy_module("pypsa.optimization.mga")

# What the patch and the solver's class lean on. None of it is promised by linopy.
_EXPECTED = {
    "solvers": ("SolverName", "_SOLVER_PROBE_ORDER", "_solver_class_for", "licensed_solvers"),
    "solvers.SolverFeature": ("DIRECT_API", "IIS_COMPUTATION", "LP_FILE_NAMES", "SOLUTION_FILE_NOT_NEEDED"),
    "solvers.available_solvers": ("_names",),
    "solvers.Solver": ("_build_direct", "_build_file", "_run_direct", "_validate_model", "_cache_model_labels"),
    "Model": ("assign_result", "compute_infeasibilities"),
}
_THEIR_WORKER_START: list[Callable[[], None]] = []  # PyPSA's function, once ours has taken its place.


def register() -> None:
    """Add the solver to linopy's lists. It comes last, so linopy's default stays as it is."""
    _check_shape()
    if NAME not in solvers._SOLVER_PROBE_ORDER:
        _add_member(solvers.SolverName, our_solver.FormalSimplex.__name__, NAME)
        setattr(solvers, our_solver.FormalSimplex.__name__, our_solver.FormalSimplex)
        _answer_infeasibilities(our_solver.FormalSimplex)
        solvers._SOLVER_PROBE_ORDER += (NAME,)
        for listing in (solvers.available_solvers, solvers.licensed_solvers):
            vars(listing).pop("_names", None)
    if NAME not in solvers.available_solvers:
        raise _other_shape("it keeps its list of solvers in another way")


def register_with_workers() -> None:
    """Register with linopy, and in the new processes in which PyPSA explores near-optimal directions."""
    register()
    if not hasattr(mga, "_worker_init"):
        raise ImportError("formalsimplex cannot register with this PyPSA, which starts its workers in another way")
    if mga._worker_init is not _start_worker:
        _THEIR_WORKER_START.append(mga._worker_init)
        mga._worker_init = _start_worker


def _start_worker() -> None:
    register_with_workers()
    _THEIR_WORKER_START[0]()


def _check_shape() -> None:
    for path, names in _EXPECTED.items():
        owner: Any = linopy
        for part in path.split("."):
            owner = getattr(owner, part, None)
        if missing := [name for name in names if not hasattr(owner, name)]:
            raise _other_shape(f"it has no {path}.{missing[0]}")


def _other_shape(cause: str) -> ImportError:
    return ImportError(
        f"formalsimplex cannot register with linopy {linopy.__version__}, as {cause}: pip install 'linopy~=0.10.0'"
    )


def _add_member(kind: type[enum.Enum], name: str, value: str) -> None:
    """Add a member to an enum in place, so that the members which other code already holds stay valid."""
    member = object.__new__(kind)
    member._name_, member._value_ = name, value
    kind._member_map_[name] = kind._value2member_map_[value] = member
    kind._member_names_.append(name)


def _answer_infeasibilities(solver: Any) -> None:
    """Extend linopy's `compute_infeasibilities`, which knows only three solvers, to ours."""
    theirs = linopy.Model.compute_infeasibilities

    @wraps(theirs)
    def compute_infeasibilities(model: Any) -> Any:
        return model.solver.conflict_labels() if isinstance(model.solver, solver) else theirs(model)

    linopy.Model.compute_infeasibilities = compute_infeasibilities

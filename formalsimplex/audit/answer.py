"""Check a saved answer against its model, and name the fields that the checks do not cover."""

import numpy as np

from formalsimplex.audit.levels import audit_priorities
from formalsimplex.audit.questions import question_faults
from formalsimplex.audit.saved import Saved
from formalsimplex.audit.verdict import Finding, audit_verdict
from formalsimplex.model.model import Model


@np.errstate(all="ignore")
def audit(model: Model, answer: Saved) -> Finding:
    """Check a saved answer. Its level of proof is worked out here, whatever it says of itself."""
    status = answer.get("status", str)
    if model.objectives and (status == "optimal" or (status == "unbounded" and "levels" in answer)):
        finding = audit_priorities(model, answer)
    else:  # Of several objectives, a model's `cost` is that of the first level.
        finding = audit_verdict(model, answer, question_faults(model, answer, model, answer))
    partly = [key for key in ("ranging", "conflict", "repair", "optima") if key in answer]
    return finding if finding.faults else finding._replace(partly_checked=partly, unchecked=[*answer.unread(partly)])

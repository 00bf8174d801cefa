"""What presolve leaves of a model, as a model that has the same optimum."""

from __future__ import annotations

from formalsimplex.io.names import Namer
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.objective import priorities_of
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.presolve.reduce import presolve


def presolved_model(model: Model) -> tuple[Model, list[str]]:
    """The reduced model and any notice. Each row and column is named for the one that it stands for."""
    if model.integer.any():
        raise ValueError("presolve is for a model without integer variables, such as this one's relaxation")
    if len(priorities_of(model.objectives)) > 1:
        raise ValueError("presolve is for one objective, and this model's have several priorities")
    presolved = presolve(standard_form(model), lambda: False)
    if presolved is None:
        return model, ["presolve finds too little to remove, so the model is written as it is"]
    form, sign, names = presolved.form, sense_sign(model), (*model.column_names, *model.row_names)
    columns, kept = form.matrix.shape[1], [names[variable] for variable in presolved.variables.tolist()]
    return (
        Model(
            sign * form.cost[:columns],
            form.matrix.transposed().transposed(),  # That sorts each column's entries.
            form.lower[columns:],
            form.upper[columns:],
            form.lower[:columns],
            form.upper[:columns],
            sense=model.sense,
            offset=sign * form.offset,
            name=model.name,
            objective_name=model.objective_name,
            row_names=map(Namer().new, kept[columns:]),
            column_names=map(Namer().new, kept[:columns]),
        ),
        [],
    )

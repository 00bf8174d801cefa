cimport cython

from formalsimplex.base.accurate cimport add_row_sums_accurately, subtract_column_sums_accurately
from formalsimplex.base.arrays cimport Flags, GivenReals, Ints, Reals
from formalsimplex.base.nonbasic cimport load_nonbasic_values, move_to_finite_bounds
from formalsimplex.base.workspace cimport spare_reals, zero_reals
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.vector cimport Vector

cdef double inf, SNAP, SNAP_TO_ZERO

@cython.locals(status=Flags, value=Reals, reduced_cost=Reals, cost=GivenReals, at=Ints)
cpdef basic_point(form, WorkingTableau tableau, statuses, Reals known_values=*, Reals known_prices=*)

@cython.locals(new=Reals, residual=Reals, n=Py_ssize_t)
cpdef refined_values(matrix, WorkingTableau tableau, GivenReals values)

@cython.locals(new=Reals, residual=Reals, n=Py_ssize_t)
cpdef refined_reduced_costs(matrix, WorkingTableau tableau, GivenReals cost, GivenReals reduced_costs)

@cython.locals(new=Reals)
cpdef snapped_values(GivenReals values, GivenReals lower, GivenReals upper)

@cython.locals(largest=double, x=Vector, product=Vector)
cdef _add_product(WorkingTableau tableau, GivenReals by_variable, double sign, Reals out)

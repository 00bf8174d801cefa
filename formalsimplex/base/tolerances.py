"""The tolerances, each with its reason, in the order in which a solve meets them.

A threshold that only steers speed stands beside the code that it steers.
"""

# ---- Arithmetic ----

# An entry this small in a computed row or column is round-off, and keeping it would only fill the vectors.
NEGLIGIBLE = 1e-14
# The most by which one operation rounds, as a share of its result.
EPSILON = 2.0**-53
# The share of its size by which a computed sum is wrong: a few units in the last place.
ROUND_OFF = 2e-15

# ---- Presolve, on the unscaled model, so its tests are relative ----

# Two bounds this close, relative to 1 + their size, are the same bound: well inside what the simplex accepts as
# feasible, and well above round-off.
PRESOLVE_FEASIBILITY = 1e-10
# A difference this small against its terms is what round-off left of an exact cancellation.
PRESOLVE_CANCELLATION = 1e-12
# The error of a sum, relative to its largest term: a few units in the last place.
PRESOLVE_ROUND_OFF = 1e-15
# Implied bounds gather error as they are passed on, so they prove a row slack, or a dual signed, only by this margin.
PRESOLVE_STRICT_MARGIN = 1e-6
# A pivot of presolve must be this share of the largest entry in its row or its column, which limits growth.
PRESOLVE_PIVOT_SHARE = 1e-2
# One variable stands in for another only if their scales differ by less than this: a tolerance on one of them
# says nothing about the other beyond it.
PRESOLVE_SCALE_GAP = 1e6

# ---- Folding, on the unscaled model. The loop mends what a wrong guess leaves ----

# Numbers are the same if they are so without this many of their last bits, which presolve's round-off may have changed.
FOLD_IGNORED_BITS = 12
# A sum of entries this small a share of its size is zero.
FOLD_CANCELLATION = 1e-11

# ---- Scaling and the first basis ----

# Scaling ignores an entry that is this small a share of the largest in both its row and its column, as round-off.
STRAY_ENTRY = 1e-10
# Bounds this far off stand for "none", and say nothing of the size of the values.
STRAY_BOUND = 1e9
# A column joins a crash basis on an entry of at least this share of its largest, or the basis is ill conditioned.
CRASH_PIVOT_SHARE = 0.1
# Scaling brings the typical bound down only to this: values this large still leave digits below the finest tolerance.
LARGEST_TYPICAL_BOUND = 1024.0

# ---- The LU factorisation, on the scaled model ----

# A column of the scaled basis whose remaining entries are all this small depends on the columns before it.
SINGULAR = 1e-11
# A pivot of the LU is at least this share of its column's largest entry. Less keeps the factors sparser, and more
# keeps them accurate, so the second value takes over after a solve has met trouble.
MARKOWITZ_THRESHOLD = 0.1
CAREFUL_MARKOWITZ_THRESHOLD = 0.5

# ---- The interior point, on the scaled model ----

# A pivot that has shrunk to the first share of its diagonal entry is round-off, and becomes the second.
CHOLESKY_LOST_PIVOT = 5e-16
CHOLESKY_REPLACED_PIVOT = 1e-8
# Each diagonal entry grows by this share, more than round-off can take from it. Refinement makes up for that.
CHOLESKY_SHIFT = 2e-15
# The primal regularisation weighs a free variable as one whose bound is this many times its size away, and the dual one
# an equation as an inequality whose multiplier is this many times its own. That covers dependent rows, in any units.
PRIMAL_REGULARISATION_DISTANCE = 30.0
DUAL_REGULARISATION_DISTANCE = 1e3
# Near the end, round-off calls for a floor under both, as a share of the ratio of the two kinds of size.
MIN_PRIMAL_REGULARISATION = 1e-9
MIN_DUAL_REGULARISATION = 1e-7
# The usual size of a multiplier counts as at least this, so that the regularisation is finite when all are 0.
BARRIER_MIN_DUAL_SIZE = 1e-4
# A model with no finite bound has no products to take a mean of. This stands for mu, which sizes the regularisation.
BARRIER_MU_WITHOUT_BOUNDS = 1e-6
# The diagonal entry of a fixed variable, which keeps it from moving.
BARRIER_FIXED_WEIGHT = 1e100
# A solve is refined unless it leaves at most this share of the infeasibility that it is to remove, plus this error.
BARRIER_SOLVE_SHARE = 1e-2
BARRIER_SOLVE_ERROR = 1e-10
# Below this error, a few iterations without progress count as a stall.
BARRIER_NEARLY_CONVERGED = 1e-6
# Once the complementarity is this share of the error, the solves are too inexact to mend the rest.
BARRIER_INEXACT_SHARE = 1e-3
# It has diverged when mu is this many times its least so far, as happens on a model that has no optimum.
BARRIER_DIVERGED = 1e8
# The relative infeasibilities and gap at which it has converged. Crossover then tells well what is at a bound.
BARRIER_CONVERGED = 1e-9
# After a stall, a point this good is still the quicker way to a basis.
BARRIER_USABLE = 1e-4
# The share of a Farkas vector's gap that weights of the wrong sign may take: when the barrier is content, and at most.
BARRIER_FARKAS_CONVERGED, BARRIER_FARKAS_USABLE = 1e-9, 1e-5
# Crossover takes no smaller pivot, in its first basis or in a push. What it leaves undone for that, the loop mends.
CROSSOVER_PIVOT = 1e-5

# ---- The first-order method, on the scaled model ----

# A move this short between two restarts is round-off, and says nothing of the primal weight.
FIRST_ORDER_STANDSTILL = 1e-12
# Its point goes to crossover at the first error, or after a long wait at the second. A worse one costs the loop dearly.
FIRST_ORDER_CONVERGED, FIRST_ORDER_USABLE = 1e-5, 1e-4
# The primal weight stays within this factor of 1. On a model with no optimum it would grow or shrink without end.
FIRST_ORDER_WEIGHT_RANGE = 1e10

# ---- Feasibility in the simplex, on the scaled model ----

# How far a value or a price of the scaled model may lie outside its interval. It is the usual choice of LP solvers;
# where it proves too loose for the user's own model, the solve goes on with tighter ones.
FEASIBILITY = 1e-7
# Once the perturbation is gone, the same on the way to a verdict. At 1e-7, Netlib's pilot ends 5e-6 from its optimum.
FINAL_FEASIBILITY = 1e-9
# Rows this near their intervals need no phase 1: their bounds are shifted instead, and the other side mends that later.
NEARLY_FEASIBLE = 1e-6
# A value of the scaled model this close to a bound is on it, and is reported so.
SNAP = 1e-13
# The same for 0. It is finer, since a small value that is not at a bound may well be meant.
SNAP_TO_ZERO = 0.01 * SNAP

# ---- The ratio test and its pivot ----

# The ratio test ignores entries up to the first size, as noise. A pivot below the second is taken only when every
# other column has been tried, since it would multiply the tableau's error by its inverse.
MIN_ALPHA = 1e-9
MIN_PIVOT = 1e-7
# The pivot from its row and from its column may differ by this share. More means that the factors have decayed.
PIVOT_AGREEMENT = 1e-7
# A long step gives up some of its length rather than pivot on less than this share of an entry that it passed.
BACK_OFF_SHARE = 0.1
# Ratios, and merits, this close in relative terms would be equal in exact arithmetic, and so count as a tie.
TIE = 1e-13
MERIT_TIE = 1e-11
# The Harris tolerance: a row may pass its bound by this share of the feasibility tolerance. The rest is for round-off.
HARRIS_SHARE = 0.5
# In a textbook solve a row may pass its bound only by round-off, so that the least ratio wins.
TEXTBOOK_HARRIS = 1e-11

# ---- Degeneracy ----

# A step or a shift this small, relative to 1, is round-off: no progress, and nothing to undo.
NO_STEP = 1e-12
# This many pivots in a row without progress are a stall. Hand calculations end or cycle well before.
STALL = 50
# A perturbed bound or cost moves by this much, relative to its size: enough to clear the feasibility tolerance, and
# little enough that few pivots are needed once it moves back.
PERTURBATION = 5e-7
# The formal side starts by moving all costs this much. Ties among many equal costs stay broken through long sums.
COST_PERTURBATION = 2e-5
# A basis from the middle of a perturbed solve may be this far from feasible for the true costs and bounds.
ONCE_PERTURBED = 0.05
# Partial PRICE shifts a cost this many feasibility tolerances past its price, or the next step would be degenerate.
SHIFT_MARGIN = 5.0

# ---- Edge weights ----

# No edge weight falls below this, or round-off in it would make its column look best for ever.
MIN_WEIGHT = 1e-4
# Devex starts its estimates afresh when one is this many times too large: Harris allows a length a factor of 3.
DEVEX_WORST_ESTIMATE = 9

# ---- The strict check, on the user's own model. The "size" of a sum is that of its terms, added unsigned ----

# A row may be broken, and a reduced cost may have the wrong sign, by this share of that sum's size. A Farkas gap, and
# the gain along a ray, must exceed it. It is a thousand times the rounding of the model's own numbers.
STRICT_SHARE = 1e-13
# A reduced cost below this share of its size is zero even toward a finite bound, since doubles cannot tell it from
# zero.
STRICT_ZERO = 1e-14
# The duality gap, and what round-off times the duals could do to the objective, as shares of the objective.
STRICT_GAP = 1e-9
STRICT_NOISE = 1e-7
# An objective within this many times its round-off of 0 is taken for 0, of which no share can be asked.
ZERO_OBJECTIVE_NOISE = 16.0
# However large its terms, no violation or wrong reduced cost may show in a report: this much, plus this share of the
# number.
VISIBLE = 1e-7
VISIBLE_SHARE = 1e-10
# A point or duals that are refused are tried again without its entries below these shares of the largest.
FIRST_DROP = 1e-15
SECOND_DROP = 1e-13
# A smaller product may have lost digits to underflow.
MIN_TERM = 1e-290

# ---- Certificates of infeasibility and unboundedness, which must hold for the user's own model ----

# No float reaches 2 to this power, which the proof puts for each absent bound.
FLOAT_BITS = 1024

# A certificate is tried without its entries below these shares of the largest, which may be round-off, and as it is.
CERTIFICATE_DROPS = (1e-13, 1e-15, 0.0)
# A sum that should cancel depends on the others if elimination leaves no more than this share of its size.
DEPENDENT_EQUATION = 1e-11
# A multiplier that its correction shrinks to this share of itself was round-off.
COLLAPSED = 1e-6
# A contradiction below the first share of the terms that cancel, at the vertex where it was found, may come from the
# last digits of the model's entries. Above the second it is plain.
LAST_DIGITS, PLAIN_CONTRADICTION = 1e-11, 1e-9
# An entry with this many digits was computed and not typed, so its last ones mean nothing.
COMPUTED_DIGITS = 15

# ---- After a refusal by the strict check ----

# A refined value or reduced cost that is wrong by no more than this share of its size calls for no further pivot.
FORGIVEN_SHARE = 1e-14
# A model that is feasible once each bound is loosened by this share of itself has rounded data, and is solved.
ROUNDED_DATA = 1e-9
# If this share is enough, the cause is round-off, as when an objective is held at its optimum. That earns no warning.
ROUNDED_BY_MACHINE = 1e-11
# An optimum that is not proven gets a warning if its objective may be off by this share.
DOUBTFUL_OBJECTIVE = 1e-6

# ---- The check within tolerance, on the user's own model ----

# A bound may be broken by this much, plus PROOF_PRIMAL_SHARE of the size: what users of any solver expect.
PROOF_PRIMAL = 1e-7
PROOF_PRIMAL_SHARE = 1e-10
# A reduced cost may have the wrong sign by this share of its size and the largest cost. At 1e-7, optima are off by
# 5e-6.
PROOF_DUAL = 1e-9
# One huge cost, such as a penalty, must not excuse wrong reduced costs elsewhere: the largest cost counts up to this.
PROOF_LARGEST_COST = 100.0
# The duality gap, as a share of the objective.
PROOF_GAP = 1e-7
# In a row or column of tiny units the absolute tolerances shrink with the unit, but not into round-off.
PROOF_SMALLEST_UNIT = 1e-4
# A bound this far off stands for "none": times a reduced cost that is within tolerance, it would only magnify round-
# off.
PROOF_FAR_BOUND = 1e9
# Each entry of a Farkas vector or a ray is trusted to this share of the weightiest entry: five digits lost in the LU.
PROOF_NOISE = 1e-11
# However the model is scaled, such noise may not exceed this share of the largest entry in a Farkas vector's
# weights, nor this share in a ray's activities.
PROOF_FARKAS_NOISE = 1e-10
PROOF_RAY_NOISE = 1e-7

# ---- Checking saved answers and other solvers ----

# `verify`: a reported number may differ from its recomputation by this share of the sum's size, whoever summed it.
VERIFY_AGREEMENT = 1e-10
# Below this, a residual is round-off, which another machine need not reproduce.
VERIFY_RESIDUAL = 1e-8
# Two solvers' optima agree within this share: each is entitled to its own feasibility tolerance of 1e-7.
SAME_OBJECTIVE = 1e-6
# The same after many rounds of edits and solves, each of which starts from the solver's own last answer.
SAME_AFTER_ROUNDS = 10 * SAME_OBJECTIVE
# In the benchmark's re-solves: how far a column is inside its bounds, or a pattern's worth above its cost, to count.
BENCHMARK_MARGIN = 1e-6

# ---- Ranging, conflicts and exact answers ----

# Ranging takes a rate below this share of its column's largest for round-off. It is finer than the ratio test's
# threshold, since a rate that is missed makes an interval too wide, and a false one only makes it too narrow.
RANGING_NOISE = 1e-11
# A variable has a reduced cost, and so stays at its bound in every optimum, if that is more than this share of its
# sum's size and of the usual cost. Less may be the round-off of a tie.
NONZERO_REDUCED_COST = 1e-11
# A value this near a bound, as a share of 1 and its sum's size, is at it when vertices are told apart.
SAME_VERTEX = 1e-10
# The same for a point that is given as a start, which may have been written with six digits.
GIVEN_AT_BOUND = 5e-6
# A bound that follows from a row is widened by this share of that row's size, far more than round-off.
IMPLIED_MARGIN = 1e-9
# Two slopes of a sweep that differ by less than this share are one: their bases give the same dual, but for round-off.
SAME_SLOPE = 1e-9
# A piece of a sweep is straight if a tangent meets its other end within this share of the numbers' size.
STRAIGHT_PIECE = 1e-11
# A float certificate's entries this far below its largest are taken for zeros when it is made exact. A wrong guess
# costs only pivots, since the result is checked exactly.
CERTIFICATE_ROUND_OFF = 1e-11
# Two fractions whose binary logarithms differ by more than this are in that order, even if they have a billion digits.
CLOSE_LOGARITHMS = 1e-4
# Refinement magnifies the worst exact error to 2 to the first power, and no number beyond 2 to the second.
MAGNIFIED_ERROR_BITS = 16
MAX_MAGNIFIED_BITS = 66
# A trace's objective in floats is taken for that of an exact vertex if they agree to this share of its terms.
REPLAY_AGREEMENT = 1e-11

# ---- What is shown to people ----

# A report lists a row as binding when its activity is this close to a bound: the last digit that it prints.
SHOWN_AS_BINDING = 1e-9
# A report shows an activity on its bound, and a reduced cost as 0, when they differ by this share of their sum's size.
SHOWN_AS_ROUND_OFF = 1e-14
# A reduced cost this small a share of its sum's size may be 0 in exact arithmetic, so that other optima may exist.
SHOWN_AS_TIE = 1e-10
# In a tableau for people, a scaled entry this small is round-off, and would hide the zero that it stands for.
SHOWN_AS_ZERO = 1e-12
# In a picture, a point this small a share of the window from a line is on it, so that an equality keeps its points.
SHOWN_AS_TOUCHING = 1e-10
# In a picture, two points closer than this share of the window are drawn as one.
SHOWN_AS_SAME_POINT = 1e-4
# Points that spread over less than this share of their size say nothing of how wide a picture's window should be.
SHOWN_AS_FLAT = 1e-5
# A table's last column is taken for totals if it is a combination of the others whose weights are not negative, but for
# this round-off, and add up to more than this. Weights that add up to 1 give only a copy or an average.
TOTALS_ROUND_OFF = 1e-9
TOTALS_LEAST_WEIGHT = 1.001

# ---- What `inspect` remarks on. None of these steers a solve. ----

# Other solvers drop an entry below this when they read a model.
NOTED_AS_TINY = 1e-9
# Beside a number this large, one of size 1 keeps fewer digits than the usual tolerances ask for.
NOTED_AS_HUGE = 1e9
# The same holds of two numbers that differ by this factor.
NOTED_AS_WIDE = 1e9
# Rows whose ratios of entries round to the same multiple of this are parallel. A power of 2 keeps the rounding exact.
NOTED_AS_PARALLEL = 2.0**-30
# A row is out of reach if it misses by this share of its sum's size: more than rounded data can explain.
NOTED_AS_UNMET = 1e-8

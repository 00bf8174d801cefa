"""How much work each kind of run still needs, by what it has shown so far. The portfolio advances the least.

No forecast is good: that of the pivots is typically off by a factor of four. But each grows with the work that its run
has spent, so a run that was overrated loses its lead, and a wrong guess costs a share of the time and not all of it.

The constants were fitted together, by replaying recorded runs, for the least geometric mean of the whole solve's time.
`setup` is the work of setting up an engine on the model.
"""

from __future__ import annotations

from math import log10

# This share of its own work is added to the forecast of a run, so one that always seems nearly done starves no other.
SPENT_SHARE = 0.12

# Before a run has started: a multiple of the set-up's work, and a fixed part.
FIRST_SIDE_SETUPS, OTHER_FORMAL_SETUPS, OTHER_PRIMAL_SETUPS, SIDE_WORK = 21.0, 7.1, 18.0, 5.2e6
COSTED_SETUPS = 220.0  # With few costs the formal side's steps are degenerate. The primal's forecast falls with them.
BARRIER_SETUPS, BARRIER_WORK = 47.0, 2.6e6
FIRST_ORDER_SETUPS, FIRST_ORDER_WORK = 64.0, 9.4e6
FOLD_SETUPS, FOLD_WORK = 12.0, 4.1e6

# The loop: a multiple of the work so far, times powers of the infeasibilities that are left and of their recent fall.
FORMAL_FACTOR, FORMAL_POWER, PRIMAL_FACTOR, PRIMAL_POWER, FALL_POWER = 0.02, 0.75, 0.42, 0.32, 0.57
FIRST_PHASE_FACTOR, SIFTING_FACTOR, PRIMAL_SIFTING_FACTOR = 5.6, 2.6, 0.43

BARRIER_ITERATIONS, PENDING_ORDERINGS, ORDERING_FACTOR = 26.0, 0.82, 9.8
FIRST_ORDER_FACTOR, FIRST_ORDER_POWER, FIRST_ORDER_STEPS = 0.35, 0.29, 61.0
FOLD_SPENT_FACTOR, FOLD_KEPT_FACTOR, FOLD_CROSSOVER_SETUPS = 0.27, 19.0, 3.0
CROSSOVER_SETUPS, CROSSOVER_FACTOR = 12.0, 0.41


def of_a_new_side(setup: float, side: str, is_first: bool, costed_share: float) -> float:
    if is_first:
        return FIRST_SIDE_SETUPS * setup
    setups = OTHER_FORMAL_SETUPS if side == "formal" else OTHER_PRIMAL_SETUPS + COSTED_SETUPS * costed_share**0.5
    return float(setups * setup + SIDE_WORK)


def of_a_new_barrier(setup: float) -> float:
    return BARRIER_SETUPS * setup + BARRIER_WORK


def of_a_new_first_order_run(setup: float) -> float:
    return FIRST_ORDER_SETUPS * setup + FIRST_ORDER_WORK


def of_a_new_fold(setup: float) -> float:
    return FOLD_SETUPS * setup + FOLD_WORK


def of_the_loop(spent: float, side: str, phase: int, infeasibilities: int, fall: float) -> float:
    """`fall` is the sum of the infeasibilities, over what it was a few pauses ago."""
    factor, power = (PRIMAL_FACTOR, PRIMAL_POWER) if side == "primal" else (FORMAL_FACTOR, FORMAL_POWER)
    factor *= FIRST_PHASE_FACTOR if phase == 1 else 1.0
    return float(factor * spent * (infeasibilities + 1) ** power * min(max(fall, 0.1), 2.0) ** FALL_POWER)


def of_sifting(spent: float, side: str) -> float:
    """The infeasibilities of a working set say nothing of the rounds that are to come."""
    return (PRIMAL_SIFTING_FACTOR if side == "primal" else SIFTING_FACTOR) * spent


def of_an_ordering(setup: float, spent: float, estimate: float) -> float:
    """For a barrier whose factor is not yet known. An ordering that takes long will give a large one."""
    return max(of_a_new_barrier(setup), ORDERING_FACTOR * max(spent, estimate))


def of_the_barrier(setup: float, iteration_work: float, error: float, has_more_orderings: bool) -> float:
    """The error falls from 1 to 1e-9, and the last digits come fastest."""
    share_left = min(max(1.0 + log10(error) / 7.0, 0.1), 1.0) * (PENDING_ORDERINGS if has_more_orderings else 1.0)
    return BARRIER_ITERATIONS * share_left * iteration_work + CROSSOVER_SETUPS * setup


def of_first_order_steps(setup: float, spent: float, step_work: float, digits_left: float) -> float:
    so_far = spent + FIRST_ORDER_STEPS * step_work
    return float(FIRST_ORDER_FACTOR * so_far * 10.0 ** (FIRST_ORDER_POWER * digits_left) + CROSSOVER_SETUPS * setup)


def of_a_folded_solve(setup: float, spent: float, kept_share: float, on_the_folded_model: float) -> float:
    """A fold that keeps much of the model only repeats what the other runs do, and then needs a crossover."""
    own = on_the_folded_model + FOLD_SPENT_FACTOR * spent
    return own * (1.0 + FOLD_KEPT_FACTOR * kept_share**2) + FOLD_CROSSOVER_SETUPS * setup


def of_crossover(setup: float, spent: float) -> float:
    """For the pushes and the pivots after them."""
    return CROSSOVER_FACTOR * (spent + CROSSOVER_SETUPS * setup)

"""The European payoff that has the price of a barrier claim until the barrier is touched."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._inputs import (
    Array,
    Payoff,
    Result,
    numbers,
    refuse,
    require_function,
    result,
    scalars,
)
from lectures_py.pricing._ladder import SAME_STRIKE, amounts_paid
from lectures_py.pricing.barriers._contract import barrier_terms
from lectures_py.pricing.barriers.images import image

__all__ = ["european_equivalent"]


def european_equivalent(
    payoff: Payoff,
    barrier: float,
    vol: float,
    *,
    barrier_type: str,
    rate: float = 0,
    dividend: float = 0,
) -> Callable[[ArrayLike], Result]:
    """Return the payoff of the semi-static hedge of Bowie and Carr, and of Carr and Chou.

    For a knock-out it is H − H*, with H cut off at the barrier, and in the Black–Scholes model it
    is worth zero on the barrier at all times. For a knock-in it is the whole payoff less that.

    Parameters
    ----------
    payoff : function
        From the final spot to the amount paid. It may take arrays, or one number at a time.
    barrier : float
        In units of currency.
    vol, rate, dividend : float
        Annual fractions. The volatility matters only if the other two differ.
    barrier_type : {"down-out", "down-in", "up-out", "up-in"}

    Returns
    -------
    function
        From final spots to amounts. Where it jumps at the barrier, it takes the mid-point there.
        For `replicate`, put a strike on the barrier and one equally far away on each side.
    """
    require_function("payoff", payoff, "the final spot")
    B, sigma, r, q = scalars(barrier=barrier, vol=vol, rate=rate, dividend=dividend)
    refuse("vol", sigma, sigma == 0 and abs(r - q) > 0, "above zero when rate and dividend differ")
    side, knocks_out = barrier_terms(barrier_type)

    def paid_where(wanted: ArrayLike, spots: Array) -> Array:
        amounts, wanted = np.zeros(np.shape(spots)), np.asarray(wanted)
        if wanted.any():
            amounts[wanted] = amounts_paid(payoff, np.asarray(spots)[wanted])
        return amounts

    def cut_off(spots: Array) -> Array:
        return paid_where(side * (spots - B) > 0, spots)

    reflected = image(cut_off, B, sigma, rate=r, dividend=q)

    def equivalent(spots: ArrayLike) -> Result:
        (S,) = numbers(spots=spots)
        # A computed strike may miss the barrier by rounding, and must not fall to one side of it.
        S = np.where(np.abs(S - B) <= SAME_STRIKE * B, B, S)
        if knocks_out:
            return result(cut_off(S) - reflected(S))
        return result(paid_where(side * (S - B) <= 0, S) + reflected(S))

    return equivalent

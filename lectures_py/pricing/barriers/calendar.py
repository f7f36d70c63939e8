"""The calendar hedge: options of many expiries that are worth zero on a barrier at chosen dates."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._inputs import (
    Array,
    Result,
    choice,
    count,
    kind_sign,
    numbers,
    refuse,
    require_function,
    result,
    scalars,
)
from lectures_py.pricing._text_table import format_table

__all__ = ["calendar_hedge"]

Pricer: TypeAlias = Callable[..., Any]  # spot, strike, years left, kind= -> prices

MOST_DATES = 10_000
SAME_DATE = 1e-12  # years: a computed date may miss an expiry by rounding
WORTHLESS = 1e-12  # of the barrier: no holding of so cheap an option can cancel anything


@dataclass(frozen=True, eq=False, repr=False)
class Options:
    """Calls and puts with expiries of their own. A negative quantity is a short position.

    Attributes
    ----------
    kinds : tuple of str
        "call" or "put", for each option.
    strikes, expiries, quantities : array
        One entry an option. Expiries are in years from today.
    """

    kinds: tuple[str, ...]
    strikes: Array
    expiries: Array
    quantities: Array

    def value(self, pricer: Pricer, spot: ArrayLike, t: ArrayLike = 0) -> Result:
        """Return what the options are worth at `spot`, `t` years from today. The two broadcast.

        The pricer need not be the one that chose them. An option counts as its payoff at its
        expiry, and as nothing afterwards.
        """
        _require_pricer(pricer)
        S, t = np.broadcast_arrays(*numbers(spot=spot, t=t))
        refuse("t", t, t < 0, "zero or more")
        total = 0 * (S + t)
        for kind in sorted(set(self.kinds)):
            these = np.array(self.kinds) == kind
            left = self.expiries[these] - t[..., None]
            expired, left = left < -SAME_DATE, np.where(left < SAME_DATE, 0, left)
            prices = pricer(S[..., None], self.strikes[these], left, kind=kind)
            total = total + np.where(expired, 0, prices) @ self.quantities[these]
        return result(total)

    def __repr__(self) -> str:
        columns = {"holding": self.kinds, "strike": self.strikes, "expiry": self.expiries}
        return format_table({**columns, "quantity": self.quantities}, ["", "g", ".3f", ".4f"])


def calendar_hedge(
    pricer: Pricer,
    strike: float,
    barrier: float,
    expiry: float,
    *,
    barrier_type: str,
    dates: int,
    kind: str = "call",
) -> Options:
    """Build the hedge of Derman, Ergener and Kani for a knock-out call or put.

    It holds the plain option, and options struck at the barrier that make the whole worth zero
    there at equally spaced dates, the first of which is today. Sell it all at the touch.

    Parameters
    ----------
    pricer : function
        ``pricer(spot, strike, expiry, kind=...)`` takes arrays and gives the prices of European
        options, as ``functools.partial(lp.bs_price, vol=0.25, rate=0.05)`` does. It holds the model
        and the rates, and is taken to be the same on every future day.
    strike, barrier, expiry : float
        In currency and in years.
    barrier_type : {"up-out", "down-out"}
        An upper barrier is hedged with calls, and a lower one with puts.
    dates : int
        From 1 to 10,000. The error in the cost falls like 1/dates if the payoff jumps at the
        barrier, and faster if it does not.

    Returns
    -------
    Options
        The plain option and then the others, latest first, with `.value(pricer, spot, t)`. It
        prints as a table. A contract that can never pay holds none of any. If the options at the
        barrier are worthless, as they can be at zero volatility, only the plain one is held.
    """
    _require_pricer(pricer)
    K, B, T = scalars(strike=strike, barrier=barrier, expiry=expiry)
    up = choice("barrier_type", barrier_type, ("up-out", "down-out")) == "up-out"
    n, sign = count("dates", dates, 1, MOST_DATES), kind_sign(kind)
    plain, beyond = "call" if sign > 0 else "put", "call" if up else "put"
    never_pays = plain == beyond and sign * (K - B) >= 0

    # With the stock on the barrier and 1, 2, ... n intervals to run:
    left = np.linspace(0, T, n + 1)[1:]
    to_cancel, each = pricer(B, K, left, kind=plain), pricer(B, B, left, kind=beyond)

    held = np.zeros(n) + 0 * to_cancel  # latest expiry first; a NaN passes through
    if not never_pays and each[0] > WORTHLESS * B:
        for i in range(n):
            later = held[:i] @ each[i:0:-1]
            held[i] = -(to_cancel[i] + later) / each[0]
    return Options(
        kinds=(plain,) + (beyond,) * n,
        strikes=np.r_[K, np.full(n, B)],
        expiries=np.r_[T, left[::-1]],
        quantities=np.r_[0 if never_pays else 1, held],
    )


def _require_pricer(pricer: Pricer) -> None:
    takes = "spot, strike, expiry and the keyword kind"
    require_function("pricer", pricer, takes)
    try:
        inspect.signature(pricer).bind(1, 1, 1, kind="call")
    except TypeError as error:
        raise ValueError(f"pricer must be a function of {takes}, and no more: {error}") from None

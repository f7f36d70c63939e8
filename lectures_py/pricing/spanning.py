"""Build any European payoff from bonds, forwards, puts and calls."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._inputs import (
    Array,
    Payoff,
    Result,
    Smile,
    count,
    numbers,
    require_function,
    result,
)
from lectures_py.pricing._ladder import (
    MOST_STRIKES,
    payoff_on_ladder,
    without_rounding,
)
from lectures_py.pricing._text_table import format_table
from lectures_py.pricing.smiles.skew import smile_price

__all__ = ["replicate"]

BLOCK = 250_000  # options × markets priced at a time: 2 MB an array
ROWS_SHOWN = 24


@dataclass(frozen=True, eq=False, repr=False)
class Portfolio:
    """Holdings that share one expiry. A negative quantity is a short position.

    Attributes
    ----------
    bonds, forwards : float
        A bond pays 1, and a forward pays the final spot less `pivot`.
    strikes, puts, calls : array
        The strikes in increasing order, and the quantity of each option held at each.
    """

    pivot: float
    bonds: float
    forwards: float
    strikes: Array
    puts: Array
    calls: Array

    def payoff(self, spots: ArrayLike) -> Result:
        """Return what the holdings pay at each of the final `spots`."""
        (S,) = numbers(spots=spots)
        K, below = self.strikes, np.searchsorted(self.strikes, S)

        def under(amounts: Array) -> Array:
            return np.r_[0, np.cumsum(amounts)][below]

        def over(amounts: Array) -> Array:
            return np.r_[np.cumsum(amounts[::-1])[::-1], 0][below]

        calls = S * under(self.calls) - under(self.calls * K)
        puts = over(self.puts * K) - S * over(self.puts)
        return result(self.bonds + self.forwards * (S - self.pivot) + puts + calls)

    def value(
        self,
        smile: Smile,
        spot: ArrayLike,
        expiry: ArrayLike,
        *,
        rate: ArrayLike = 0,
        dividend: ArrayLike = 0,
    ) -> Result:
        """Price the holdings, each option on the smile. Units are those of `smile_price`."""
        require_function("smile", smile, "the strikes, such as lambda k: 0.2")
        market = numbers(spot=spot, expiry=expiry, rate=rate, dividend=dividend)
        S, T, r, q = market
        bond = np.exp(-r * T)
        total = self.bonds * bond + self.forwards * (S * np.exp(-q * T) - self.pivot * bond)

        S, T, r, q = (each[..., None] for each in market)
        at_once = max(BLOCK // max(np.size(total), 1), 1)
        for kind, quantities in (("put", self.puts), ("call", self.calls)):
            held = np.flatnonzero(quantities)
            for start in range(0, len(held), at_once):
                some = held[start : start + at_once]
                prices = smile_price(smile, S, self.strikes[some], T, rate=r, dividend=q, kind=kind)
                total = total + prices @ quantities[some]
        return result(total)

    def table(self, rows: int | None = None) -> str:
        """List every holding that is not zero, or only `rows` of them from the two ends."""
        options = [
            (kind, strike, quantity)
            for kind, quantities in (("put", self.puts), ("call", self.calls))
            for strike, quantity in zip(self.strikes, quantities, strict=True)
        ]
        everything = [("bond", "", self.bonds), ("forward", self.pivot, self.forwards), *options]
        held = [row for row in everything if row[2] != 0]
        if rows is not None and len(held) > (rows := count("rows", rows, 2, 2 * MOST_STRIKES)):
            gap = (f"({len(held) - rows:,} more)", "", "")
            held = [*held[: rows - rows // 2], gap, *held[-(rows // 2) :]]
        headings = ("holding", "strike", "quantity")
        return format_table({name: [row[i] for row in held] for i, name in enumerate(headings)})

    def __repr__(self) -> str:
        return self.table(ROWS_SHOWN)


def replicate(payoff: Payoff, strikes: ArrayLike, *, pivot: float) -> Portfolio:
    """Find the bonds, forwards, puts and calls that match a payoff at every strike.

    This is the spanning formula on a ladder: H(A) bonds, H′(A) forwards, and H″(K) dK puts at each
    strike below the pivot A and calls at each strike above it.

    The portfolio's payoff is straight between strikes, and the quantity of each option is the
    change of slope at its strike. Beyond each end it follows the chord to one more spacing out (at
    most half-way to zero), so a kink on an end strike is kept. If the payoff is not defined out
    there, the last segment carries on. A jump is copied only if it has a strike on each side.

    Parameters
    ----------
    payoff : function
        From the final spot to the amount paid. It may take arrays, or one number at a time.
    strikes : array
        From 1 to a million, in any order and at any spacing. Repeats count once.
    pivot : float
        Puts are held below it and calls from it upwards, and the forwards are struck at it. It need
        not be a strike or lie among them, and it changes neither the payoff nor the value.

    Returns
    -------
    Portfolio
        With `.payoff(spots)` and `.value(smile, spot, expiry)`. It prints as a table.
    """
    # K is the strikes with one more point beyond each end, and H is the payoff there.
    K, H, A = payoff_on_ladder(payoff, strikes, pivot)

    slopes = np.diff(H) / np.diff(K)  # H′, between one strike and the next
    slopes = without_rounding(slopes, K, H)
    options = np.diff(slopes)  # H″(K) dK: the change of slope at each strike

    K, H = K[1:-1], H[1:-1]
    i = int(np.searchsorted(K, A))  # the segment that holds the pivot
    j = min(i, len(K) - 1)  # a strike on that segment
    bonds = H[j] + slopes[i] * (A - K[j])  # H(A)
    forwards = slopes[i]  # H′(A)
    puts, calls = np.where(K < A, options, 0.0), np.where(K < A, 0.0, options)
    return Portfolio(A, float(bonds), float(forwards), K, puts, calls)

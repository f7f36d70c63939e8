"""American calls and puts: the European price, plus a premium from a binomial tree."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._black import black
from lectures_py.pricing._inputs import Array, Result, count, kind_sign, numbers, result

__all__ = ["american_price"]

NODES_AT_ONCE = 16_000  # in one layer of the trees, which then stays in the cache
FURTHEST_LOG = 300  # no path that matters gets so far, and further would overflow


def american_price(
    spot: ArrayLike,
    strike: ArrayLike,
    expiry: ArrayLike,
    vol: ArrayLike,
    *,
    rate: ArrayLike = 0,
    dividend: ArrayLike = 0,
    kind: str = "call",
    steps: int = 400,
) -> Result:
    """Price an option that may be exercised at any time. Units are those of `bs_price`.

    Parameters
    ----------
    dividend : float or array
        A yield that is paid continuously.
    steps : int
        Of the binomial tree, from 4 to 20,000. The time grows as its square.

    Returns
    -------
    float or array
        The price, which is at least the European one, and at least what exercise pays now.
    """
    S, K, T, sigma, r, q = numbers(
        spot=spot, strike=strike, expiry=expiry, vol=vol, rate=rate, dividend=dividend
    )
    sign, steps, stdev = kind_sign(kind), count("steps", steps, 4, 20_000), sigma * np.sqrt(T)
    european = black(S * np.exp(-q * T), K * np.exp(-r * T), stdev, sign)
    premium = exercise_premium(sign > 0, S, K, r * T, q * T, stdev, steps)
    return result(np.maximum(european + premium, sign * (S - K)))


def exercise_premium(
    is_call: ArrayLike,
    spot: ArrayLike,
    strike: ArrayLike,
    interest: ArrayLike,
    payout: ArrayLike,
    stdev: ArrayLike,
    steps: int,
    ex_date: float | None = None,
) -> Array:
    """The American price less the European. Time enters only through rτ, qτ and σ√τ.

    The payout qτ is steady, or comes all at once just after the fraction `ex_date` of the life.
    """
    terms = np.broadcast_arrays(is_call, spot, strike, interest, payout, stdev)
    call, S, K, rT, qT, s = (np.ravel(term) for term in terms)
    # Exercising a put earns interest on the strike and gives up dividends. A call does the reverse.
    earned, lost = np.where(call, [qT, rT], [rT, qT])
    worthwhile = np.flatnonzero((earned > np.minimum(lost, 0)) | (ex_date is not None))
    premiums, half = np.zeros(call.size), steps // 2
    for i in np.array_split(worthwhile, 1 + worthwhile.size * steps // NODES_AT_ONCE):
        if not i.size:
            continue
        found = []
        for n in steps, half:
            t = np.arange(n + 1)[:, None] / n
            stock = S[i] * np.exp(-qT[i] * (t if ex_date is None else t > ex_date))
            cash = K[i] * np.exp(-rT[i] * t)
            received, paid = np.where(call[i], [stock, cash], [cash, stock])
            found.append(_on_a_tree(received, paid, s[i]))
        fine, coarse = found
        premiums[i] = fine + (fine - coarse) * half / (steps - half)  # the error goes as 1/n
    return np.maximum(premiums, 0).reshape(terms[0].shape)


def _on_a_tree(received: Array, paid: Array, stdev: Array) -> Array:
    """The premium of a right to exchange two things, given today's value of each at every step.

    In units of the first, the second moves by e^{±jump} at even odds, scaled to keep its mean. The
    tree is rolled back with early exercise and without, so that most of its error cancels.
    """
    steps = len(received) - 1
    jump = stdev / np.sqrt(steps)
    log_cosh = jump + np.log((1 + np.exp(-2 * jump)) / 2)
    paid = paid * np.exp(-np.arange(steps + 1)[:, None] * log_cosh)
    ladder = np.exp(np.minimum(np.arange(-steps, steps + 1)[:, None] * jump, FURTHEST_LOG))

    def payoffs(n: int) -> Array:
        return received[n] - paid[n] * ladder[steps - n : steps + n + 1 : 2]

    # The formula takes the last step, which smooths the payoff's kink.
    european = black(paid[-1] * (ladder[2::2] + ladder[:-2:2]) / 2, received[-1], jump, -1)
    american = np.maximum(european, payoffs(steps - 1))
    for n in reversed(range(steps - 1)):
        european = (european[1:] + european[:-1]) / 2
        american = np.maximum((american[1:] + american[:-1]) / 2, payoffs(n))
    return american[0] - european[0]

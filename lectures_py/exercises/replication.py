"""Self-checks for "Pricing by replication"."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip


def _parity_profit() -> float:
    call, put = (lp.bs_price(100, 100, 1, 0.2, rate=0.05, kind=kind) for kind in ("call", "put"))
    return (7 - put + call - 10.45) * np.exp(0.05)


def _squared_stock() -> list[float]:
    solution = lp.solve_pde(lambda final: final**2 / 100, 100, 1, 0.2, rate=0.05)
    return [solution.price, solution.delta]


def _square_growing_at(rate: float) -> list[float]:
    return [100 * np.exp(rate), 2 * np.exp(rate)]


def _stop_loss_cost(prices: Sequence[float], strike: float) -> float:
    """What the call was worth at the start, plus the overshoot at every crossing."""
    crossings = [new for old, new in pairwise(prices) if (old > strike) != (new > strike)]
    return max(prices[0] - strike, 0) + sum(abs(price - strike) for price in crossings)


def _cost_with_foresight(prices: Sequence[float], strike: float) -> float:
    gains = sum(new - old for old, new in pairwise(prices) if new > strike)
    return max(prices[-1] - strike, 0) - gains


def _cost_without_payoff(prices: Sequence[float], strike: float) -> float:
    return _stop_loss_cost(prices, strike) - max(prices[-1] - strike, 0)


def _rebalances_needed(power: int = 2) -> float:
    from lectures_py.explorers import hedge_tracking  # only this answer needs matplotlib

    return 360 * (hedge_tracking().evaluate(rebalances=360)["spread"] / 0.1) ** power


QUESTIONS = [
    Number(
        "ex-parity-arbitrage",
        asks="the profit at expiry, to two decimals",
        expected=_parity_profit,
        tolerance=0.01,
        hint="Make a put from a call, a share and cash. The profit earns interest until expiry.",
        slips=[
            Slip(
                lambda: _parity_profit() * np.exp(-0.05),
                "That is what the trade is worth today, and not at expiry.",
            ),
            Slip(
                lambda: (10.45 - 7) * np.exp(0.05),
                "A call and a put cost the same when the strike is the forward, not the spot.",
            ),
        ],
    ),
    Number(
        "ex-squared-stock",
        asks="the price and the delta as a list, to two decimals",
        expected=_squared_stock,
        tolerance=0.01,
        hint="Each term of the equation is a multiple of V, and τ falls as t rises.",
        slips=[
            Slip(
                lambda: _square_growing_at(0.05),
                "That leaves out the term in gamma, which is not zero for a square.",
            ),
            Slip(
                lambda: _square_growing_at(2 * 0.05 + 0.2**2),
                "That leaves out the term −rV, which does the discounting.",
            ),
            Slip(
                lambda: _square_growing_at(-0.05 - 0.2**2),
                "That takes theta to be the derivative by τ, when it is the derivative by t.",
            ),
        ],
    ),
    Function(
        "ex-stop-loss",
        signature="stop_loss_cost(prices, strike)",
        reference=_stop_loss_cost,
        cases=[
            (np.array([99, 103, 98, 101, 107]), 100),
            (np.array([48, 52, 55, 47]), 50),
            (np.array([105, 110, 108]), 100),
        ],
        tolerance=1e-9,
        hint="You gain a step's price change only if the step began above the strike.",
        slips=[
            Slip(
                _cost_with_foresight,
                "That picks each holding from the price at the end of the step, so it looks ahead.",
            ),
            Slip(_cost_without_payoff, "That counts the trading, but never pays the call."),
        ],
    ),
    Number(
        "ex-how-often",
        asks="the number of rebalances, to within 10%",
        expected=_rebalances_needed,
        tolerance=440,
        hint="To divide the error by some factor, multiply the rebalances by its square.",
        slips=[
            Slip(
                lambda: _rebalances_needed(power=1),
                "Does the error halve when you rebalance twice as often? Compare your readings.",
            )
        ],
    ),
]

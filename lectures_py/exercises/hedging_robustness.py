"""Self-checks for "Hedging with the wrong volatility"."""

import numpy as np
from scipy.integrate import quad

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

RATE, HEDGE_VOL = 0.05, 0.25


def _first_day() -> list[float]:
    variance = (100 * HEDGE_VOL) ** 2 / 252
    gamma = lp.bs_greeks(100, 100, 1, HEDGE_VOL, rate=RATE).gamma
    return [np.sqrt(variance), gamma / 2 * (variance - 3**2)]


def _log_contract_error() -> float:
    path = lp.simulate_paths(100, 1, 0.2, steps=10, paths=1, seed=0)
    return lp.gamma_integral(
        path, lambda S, tau: 100 * np.exp(-RATE * tau) / S**2, HEDGE_VOL, rate=RATE
    )[0, -1]


def _jump_profit(
    spot: float, strike: float, expiry: float, vol: float, rate: float, jump: float
) -> float:
    """The shares that the hedge lacks, added up over the levels that the stock skips."""

    def delta(level: float) -> float:
        return lp.bs_greeks(level, strike, expiry, vol, rate=rate).delta

    return quad(lambda level: delta(spot) - delta(level), spot, spot * (1 + jump))[0]


def _jump_profit_by_gamma(
    spot: float, strike: float, expiry: float, vol: float, rate: float, jump: float
) -> float:
    return -lp.bs_greeks(spot, strike, expiry, vol, rate=rate).gamma / 2 * (spot * jump) ** 2


def _jump_profit_unhedged(
    spot: float, strike: float, expiry: float, vol: float, rate: float, jump: float
) -> float:
    before, after = lp.bs_price([spot, spot * (1 + jump)], strike, expiry, vol, rate=rate)
    return before - after


def _overcharge() -> float:
    worth, sold_at = lp.bs_price(100, 100, 1, [0.22, 0.15], rate=RATE)
    return sold_at - worth


def _best_and_worst(strike: float) -> list[float]:
    from lectures_py.explorers import wrong_volatility  # only this answer needs matplotlib

    frame = wrong_volatility(strike=strike).evaluate()
    return [frame["best"], frame["worst"]]


QUESTIONS = [
    Number(
        "ex-break-even-move",
        asks="the break-even move and the profit at 103 as a list, to three decimals",
        expected=_first_day,
        tolerance=1e-3,
        hint="You earn ½Γ times the squared break-even move, minus ½Γ times the squared move.",
        slips=[
            Slip(
                lambda: np.multiply(_first_day(), [1, 2]),
                "The move is right, but the profit has lost the ½ of Itô's formula.",
            ),
            Slip(
                lambda: np.multiply(_first_day(), [0.01, 1]),
                "The first is a return. Give the move in the stock's price.",
            ),
        ],
    ),
    Number(
        "ex-constant-cash-gamma",
        asks="the hedging error at expiry, to three decimals",
        expected=_log_contract_error,
        tolerance=1e-3,
        hint="The cash gamma contains a discount factor, and the formula adds interest.",
        slips=[
            Slip(
                lambda: _log_contract_error() * np.expm1(RATE) / RATE,
                "That adds interest to a cash gamma that has not been discounted.",
            ),
            Slip(
                lambda: 50 * (HEDGE_VOL - 0.2) ** 2,
                "That squares the gap in volatility, which is not the gap in variance.",
            ),
            Slip(lambda: 2 * _log_contract_error(), "That has lost the ½ of Itô's formula."),
        ],
    ),
    Function(
        "ex-overnight-crash",
        signature="jump_profit(spot, strike, expiry, vol, rate, jump)",
        reference=_jump_profit,
        cases=[(100, 100, 1, 0.25, 0.05, -0.2), (50, 55, 0.25, 0.3, 0.02, 0.1)],
        tolerance=1e-3,
        hint="You are long the shares that you held before the jump, and short the call.",
        slips=[
            Slip(
                _jump_profit_by_gamma,
                "That is gamma's estimate, which holds only for a small move. Reprice the call.",
            ),
            Slip(_jump_profit_unhedged, "That is the profit on the call alone, with no shares."),
        ],
    ),
    Number(
        "ex-average-year",
        asks="the risk-neutral mean of the profit at expiry, to two decimals",
        expected=lambda: np.exp(RATE) * _overcharge(),
        tolerance=0.01,
        hint="Under the risk-neutral measure, any hedge earns the risk-free rate on average.",
        slips=[Slip(_overcharge, "That is the gap in price today, and not the profit at expiry.")],
    ),
    Number(
        "ex-far-strike",
        asks="the best year's profit and the worst's as a list, to two decimals",
        expected=lambda: _best_and_worst(130),
        tolerance=0.01,
        hint="Leave both sliders where they start, and use the readouts under the figure.",
        slips=[Slip(lambda: _best_and_worst(100), "Those are for the call struck at 100.")],
    ),
]

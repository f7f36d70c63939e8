"""Self-checks for "Barriers under a smile"."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip
from lectures_py.pricing._inputs import Smile

STRIKES, CALLS = np.array([70, 80, 90, 100]), np.array([30.3, 21.2, 13.6, 8.0])
CORRELATIONS = (-0.7, -0.35, 0, 0.35, 0.7)


def _error_and_price(
    slope: float = -0.003, price: Callable[[float], float] = lambda error: 0.3 / (1 + error)
) -> list[float]:
    digital = lp.digital_price(120, 120, 0.5, 0.15, skew=slope)
    error = float(2 * digital + lp.bs_price(120, 120, 0.5, 0.15) / 120 - 1)
    return [error, price(error)]


def _bounds(digital: float = 0.28, chosen: Any = slice(None)) -> list[float]:
    lowers = digital + (4.3 - (CALLS - 100 + STRIKES)) / (110 - STRIKES)
    return [lowers[chosen].max(), (CALLS / (110 - STRIKES))[chosen].min()]


def _put_hedge(smile: Smile, spot: float, barrier: float, expiry: float, strike: float) -> Any:
    return lp.smile_price(smile, spot, strike, expiry, kind="put") / (strike - barrier)


def _down_touch_bound(smile: Smile, spot: float, barrier: float, expiry: float) -> float:
    return minimize_scalar(
        lambda strike: _put_hedge(smile, spot, barrier, expiry, strike),
        bounds=(barrier, 1.5 * spot),
        method="bounded",
    ).fun


@cache
def _gap(rho: float) -> float:
    model: dict[str, Any] = dict(v0=0.04, kappa=1.5, theta=0.04, vol_of_vol=0.5, rho=rho, rate=0.05)
    twin = lp.heston_local_volatility(100, **model)
    local = lp.local_vol_knock_out(
        100, 100, 120, 1, twin, barrier_type="up-out", rate=0.05, points=100, steps=20
    )
    heston = lp.heston_barrier_price(100, 100, 120, 1, barrier_type="up-out", points=36, **model)
    return float(abs(heston - local))


QUESTIONS = [
    Number(
        "ex-touch-from-slope",
        asks="a list of two numbers: the unwind error and the price, to three decimals",
        expected=_error_and_price,
        tolerance=0.001,
        hint="The slope affects only the digitals. There is an unwind error only after a touch.",
        slips=[
            Slip(
                lambda: _error_and_price(price=lambda error: 0.3 - error),
                "That takes the unwind error off every path, and not only those that touch.",
            ),
            Slip(
                lambda: _error_and_price(price=lambda error: 0.3 * (1 - error)),
                "The probability of a touch is the one-touch's price, not the cost of its hedge.",
            ),
            Slip(lambda: _error_and_price(-0.0015), "The hedge holds two digitals, not one."),
            Slip(lambda: _error_and_price(0.003), "A falling smile raises a digital's price."),
        ],
    ),
    Number(
        "ex-touch-bounds-by-hand",
        asks="a list of two numbers: the lower bound and the upper, to three decimals",
        expected=_bounds,
        tolerance=0.001,
        hint="Find the puts by parity, and try every strike below the barrier in each bound.",
        slips=[
            Slip(
                lambda: [0.28, _bounds()[1]],
                "The digital is a lower bound, but with continuous paths there is a better one.",
            ),
            Slip(lambda: _bounds(digital=0), "The subhedge also holds a digital."),
            Slip(lambda: _bounds(chosen=[2]), "Each bound has its own best strike."),
        ],
    ),
    Function(
        "ex-lower-touch-bound",
        signature="down_touch_bound(smile, spot, barrier, expiry)",
        reference=_down_touch_bound,
        cases=[
            (lp.power_skew(0), 100, 80, 1),
            (lp.power_skew(-0.5), 100, 90, 1),
            (lp.power_skew(-0.5, 0.3), 95, 75, 0.5),
        ],
        tolerance=1e-3,
        hint="Use puts struck above the barrier, and buy forward at the touch. How many of each?",
        slips=[
            Slip(
                lambda smile, spot, barrier, expiry: _put_hedge(smile, spot, barrier, expiry, spot),
                "That is the bound from the put struck at the spot. Another strike does better.",
            ),
            Slip(
                lambda smile, spot, barrier, expiry: _down_touch_bound(
                    lp.power_skew(0, float(smile(spot))), spot, barrier, expiry
                ),
                "That prices every put at the at-the-money volatility.",
            ),
        ],
    ),
    Number(
        "ex-twins-agree",
        asks="the correlation, to two decimals",
        expected=lambda: min(CORRELATIONS, key=_gap),
        tolerance=0.01,
        hint="Watch the readout of Heston minus local at every stop of the correlation.",
        slips=[
            Slip(
                lambda: 0, "Today's smile has no skew there, but local volatility has one at 120."
            ),
            Slip(lambda: 0.35, "The gap is still shrinking there."),
        ],
    ),
]

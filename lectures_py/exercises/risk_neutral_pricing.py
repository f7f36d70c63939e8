"""Self-checks for "Risk-neutral pricing"."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import quad

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

RATE, DIVIDEND, VOL = 0.05, 0.02, 0.2


def _chance_of_a_rise(drift: float) -> float:
    return np.exp(drift) * lp.digital_price(100, 100, 1, VOL, rate=drift)


def _chances(neutral: float = RATE - DIVIDEND, real: float = 0.15, shift: float = 0) -> list[float]:
    return [_chance_of_a_rise(drift + shift) for drift in (neutral, real)]


def put_struck_at_90(final: Any) -> Any:
    """A payoff with a corner. A verdict shows this name."""
    return np.maximum(90 - final, 0)


def _european_price(
    payoff: Callable[[Any], Any],
    spot: float,
    expiry: float,
    vol: float,
    rate: float,
    dividend: float,
) -> float:
    return lp.solve_pde(payoff, spot, expiry, vol, rate=rate, dividend=dividend, points=2000).price


def _price_with_drift(extra: Callable[[float, float], float]) -> Callable[..., float]:
    """The pricer whose drift is too high by `extra(vol, dividend)`."""

    def price(*case: Any) -> float:
        payoff, spot, expiry, vol, rate, dividend = case
        return _european_price(payoff, spot, expiry, vol, rate, dividend - extra(vol, dividend))

    return price


def _undiscounted_price(*case: Any) -> float:
    _, _, expiry, _, rate, _ = case
    return np.exp(rate * expiry) * _european_price(*case)


def _average_price() -> float:
    return np.exp(-RATE) * quad(lambda t: 100 * np.exp((RATE - DIVIDEND) * t), 0, 1)[0]


def _chance_of_winning(target: float, credit: float) -> float:
    return credit / (credit + target)


def _power_of_the_weight(drift: float) -> float:
    neutral, real = (
        lp.lognormal_density([100, 200], 100, 1, VOL, rate=mu) for mu in (RATE - DIVIDEND, drift)
    )
    return np.diff(np.log2(neutral / real))[0]


QUESTIONS = [
    Number(
        "ex-two-probabilities",
        asks="the risk-neutral and the real-world probability as a list, to three decimals",
        expected=_chances,
        tolerance=1e-3,
        hint="Both are N(d₂), each with its own drift. A probability is not discounted.",
        slips=[
            Slip(
                lambda: _chances(shift=VOL**2),
                "Those are N(d₁), the probabilities with the share as numéraire.",
            ),
            Slip(
                lambda: _chances(shift=VOL**2 / 2),
                "The logarithm of the stock drifts more slowly than the stock, by ½σ².",
            ),
            Slip(lambda: _chances(neutral=RATE), "The risk-neutral drift has lost the dividend."),
            Slip(
                lambda: _chances(real=0.15 - DIVIDEND),
                "The real-world drift is that of the price itself, so no dividend comes off it.",
            ),
        ],
    ),
    Function(
        "ex-any-payoff",
        signature="european_price(payoff, spot, expiry, vol, rate, dividend)",
        reference=_european_price,
        cases=[
            (np.sqrt, 100, 2, 0.3, 0.05, 0.02),
            (put_struck_at_90, 100, 0.5, 0.25, 0.03, 0.06),
        ],
        tolerance=2e-3,
        hint="The logarithm of the stock drifts at r − q − ½σ², and you discount at r.",
        slips=[
            Slip(
                _price_with_drift(lambda vol, _: vol**2 / 2),
                "That leaves −½σ² out of the exponent, so the stock's mean is above the forward.",
            ),
            Slip(_price_with_drift(lambda _, dividend: dividend), "That ignores the dividend."),
            Slip(_undiscounted_price, "That is the mean payoff, which is not yet discounted."),
        ],
    ),
    Number(
        "ex-average-claim",
        asks="today's price, to two decimals",
        expected=_average_price,
        tolerance=0.01,
        hint="Average the forward prices over the year. The claim pays at the end of it.",
        slips=[
            Slip(
                lambda: quad(lambda t: 100 * np.exp(-DIVIDEND * t), 0, 1)[0],
                "That discounts each day's price from its own date, but all is paid at expiry.",
            ),
            Slip(
                lambda: np.exp(RATE) * _average_price(),
                "That is the mean payoff, which is not yet discounted.",
            ),
        ],
    ),
    Number(
        "ex-credit-limit",
        asks="the probability of winning, to three decimals",
        expected=lambda: _chance_of_winning(target=1, credit=20),
        tolerance=1e-3,
        hint="Bounded discounted wealth is a martingale, so its final mean is zero.",
        slips=[
            Slip(
                lambda: _chance_of_winning(target=20, credit=1),
                "That is the probability of losing.",
            ),
            Slip(
                lambda: _chance_of_winning(target=1, credit=19),
                "Did you put winning and losing 20 apart? The wealth starts between them, at zero.",
            ),
            Slip(lambda: 1.0, "Only unlimited credit makes the win certain. Now you can lose 20."),
        ],
    ),
    Number(
        "ex-flat-weight",
        asks="only the exponent of the final stock price, to two decimals",
        expected=lambda: _power_of_the_weight(-0.1),
        tolerance=0.01,
        hint="Write W at expiry in terms of the stock's logarithm, and remember the dividend in λ.",
        slips=[
            Slip(
                lambda: _power_of_the_weight(-0.1 - DIVIDEND),
                "That leaves the dividend out of the market price of risk.",
            ),
            Slip(
                lambda: VOL * _power_of_the_weight(-0.1),
                "That is the coefficient of W. Now write W in terms of the stock's logarithm.",
            ),
        ],
    ),
]

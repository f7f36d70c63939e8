"""Self-checks for "The up-and-out call"."""

from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtr

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip
from lectures_py.pricing._inputs import Array

CONTRACT: dict[str, Any] = {"strike": 100, "barrier_type": "up-out", "rate": 0.05}
JUST_BELOW = 120 - 1e-6
FINE_TIMES = np.geomspace(1e-4, 1, 2000)


def _up_and_out_put(
    spot: float, strike: float, barrier: float, expiry: float, vol: float, rate: float
) -> float:
    contract = spot, strike, barrier, expiry, vol
    return lp.barrier_price(*contract, barrier_type="up-out", rate=rate, kind="put")


def _put_with_weight(alphas: float, *case: float) -> float:
    """The put minus its reflection, when the weight's exponent is this multiple of α."""
    spot, strike, barrier, expiry, vol, rate = case
    put = partial(lp.bs_price, strike=strike, expiry=expiry, vol=vol, rate=rate, kind="put")
    weight = (spot / barrier) ** (alphas * lp.image_exponent(vol, rate=rate))
    return put(spot) - weight * put(barrier**2 / spot)


def _gamma_over_delta() -> float:
    greeks = lp.barrier_greeks(JUST_BELOW, barrier=120, expiry=1, vol=0.25, **CONTRACT)
    return greeks.gamma / greeks.delta


def _four_values(days_a_year: int = 252) -> Array:
    expiries = np.array([[5 / days_a_year], [1]])
    return np.array(
        lp.barrier_price(100, barrier=120, expiry=expiries, vol=[0.15, 0.35], **CONTRACT)
    )


def _shifted_price_and_delta(priced_at: float = 122, times: Array = FINE_TIMES) -> list[float]:
    deltas = lp.barrier_greeks(120, barrier=122, expiry=times, vol=0.25, **CONTRACT).delta
    return [lp.barrier_price(100, barrier=priced_at, expiry=1, vol=0.25, **CONTRACT), deltas.min()]


def _up_and_out_digital() -> float:
    low, high = (
        lp.barrier_price(100, strike, 100 * np.exp(0.2), 1, 0.2, rate=0.06, barrier_type="up-out")
        for strike in (99.999, 100.001)
    )
    return (low - high) / 0.002


def _digital_with_weight(weight: float) -> float:
    return np.exp(-0.06) * (ndtr(0.8) - ndtr(-0.2) - weight * (ndtr(-1.2) - ndtr(-2.2)))


QUESTIONS = [
    Function(
        "ex-up-and-out-put-integral",
        signature="up_and_out_put(spot, strike, barrier, expiry, vol, rate)",
        reference=_up_and_out_put,
        cases=[
            (100, 100, 120, 1, 0.25, 0.05),
            (100, 90, 105, 2, 0.3, 0.0),
            (50, 55, 60, 0.5, 0.2, 0.03),
        ],
        tolerance=1e-6,
        hint="The integral now runs from −∞ to k. Which vanilla option does each half give?",
        slips=[
            Slip(partial(_put_with_weight, 0), "The reflected put has lost its weight."),
            Slip(partial(_put_with_weight, -2), "The ratio in the weight is upside down."),
            Slip(partial(_put_with_weight, 1), "The weight's exponent has lost a factor of 2."),
        ],
    ),
    Number(
        "ex-gamma-on-barrier",
        asks="gamma divided by delta, to four decimals",
        expected=_gamma_over_delta,
        tolerance=1e-4,
        hint="On the barrier the value is zero at all times. What is left of the equation?",
        slips=[
            Slip(lambda: _gamma_over_delta() / 2, "The ½ in front of gamma has been dropped."),
            Slip(
                lambda: _gamma_over_delta() * 120,
                "Gamma and delta come with different powers of the spot, which do not cancel.",
            ),
            Slip(
                lambda: _gamma_over_delta() * 120 / 100,
                "That uses today's spot, but the stock has risen to the barrier.",
            ),
        ],
    ),
    Number(
        "ex-up-and-out-vega",
        asks="the four values as a list, in the order of the text, to three decimals",
        expected=_four_values,
        tolerance=1e-3,
        hint="Leave the barrier at 120. Read the value with the σ slider at each of its ends.",
        slips=[
            Slip(lambda: _four_values().T, "Give both five-day values before the one-year ones."),
            Slip(lambda: _four_values(365), "The days are trading days, and a year has 252."),
        ],
    ),
    Number(
        "ex-dealers-barrier",
        asks="the price and the most negative delta as a list, to two decimals",
        expected=_shifted_price_and_delta,
        tolerance=0.01,
        hint="The worst delta is at the spot 120, and comes about a day before expiry.",
        slips=[
            Slip(
                lambda: _shifted_price_and_delta(priced_at=120),
                "That is the price of the real contract, which does not pay for your hedge.",
            ),
            Slip(
                lambda: _shifted_price_and_delta(times=np.arange(1, 253) / 252),
                "The worst delta falls between the times that you tried: search more finely.",
            ),
        ],
    ),
    Number(
        "ex-up-and-out-digital",
        asks="the price, to three decimals",
        expected=_up_and_out_digital,
        tolerance=1e-3,
        hint="Find ν, k and b first. The reflected density is centred on 2b + ντ.",
        slips=[
            Slip(lambda: _digital_with_weight(0), "That pays even if the barrier was touched."),
            Slip(lambda: _digital_with_weight(1), "With a drift, reflected paths need a weight."),
            Slip(lambda: _digital_with_weight(np.exp(-0.4)), "The weight is upside down."),
            Slip(
                lambda: _up_and_out_digital() * np.exp(0.06),
                "That is the probability of being paid, which must still be discounted.",
            ),
        ],
    ),
]

"""Self-checks for "Three proofs of the reflection formula"."""

from functools import partial

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

BARRIER, VOL, RATE = 90, 0.25, 0.05
TWO_ALPHA = 1 - 2 * RATE / VOL**2


def _source_of_image() -> list[float]:
    spot = BARRIER**2 / 120
    return [spot, lp.image(lambda _: 2, BARRIER, VOL, rate=RATE)(spot)]


def _weighted_log_return(power: float = TWO_ALPHA) -> float:
    def integrand(growth: float) -> float:
        weight = growth**power
        return weight * np.log(growth) * lp.lognormal_density(growth, 1, 1, VOL, rate=RATE)

    return quad(integrand, 0.05, 20, points=[1])[0]


def _rising_barrier_call(spot: float, strike: float, barrier: float, growth: float) -> float:
    # Divided by exp(growth t), the stock pays a dividend and the barrier stands still.
    scale = np.exp(growth)
    return scale * lp.barrier_price(
        spot, strike / scale, barrier, 1, VOL, barrier_type="down-out", rate=RATE, dividend=growth
    )


def _with_wrong_drift(share: float, *case: float) -> float:
    """The rising barrier's formula, when this share of the growth is added to the drift."""
    spot, strike, barrier, growth = case
    call = partial(lp.bs_price, strike=strike, expiry=1, vol=VOL, rate=RATE)
    power = TWO_ALPHA - 2 * share * growth / VOL**2
    return call(spot) - (spot / barrier) ** power * call(barrier**2 / spot)


def _two_powers(growth: float | None = None, k: float | None = None) -> list[float]:
    """k and the price. A slip supplies its own rate of growth or its own k."""
    vol, rate, ratio = 0.2, 0.04, 100 / 80
    k = 2 - 2 * lp.image_exponent(vol, rate=rate) if k is None else k
    growth = vol**2 + rate if growth is None else growth
    return [k, np.exp(growth) * (ratio**2 - ratio**-k)]


QUESTIONS = [
    Number(
        "ex-image-own-inverse",
        asks="the spot and the value of V there, as a list, to three decimals",
        expected=_source_of_image,
        tolerance=1e-3,
        hint="V is the image of V*. Evaluate that image at the spot whose reflection is 120.",
        slips=[
            Slip(
                lambda: [BARRIER**2 / 120, 2 * (120 / BARRIER) ** TWO_ALPHA],
                "The weight has been taken at 120, and not at the spot where you want V.",
            ),
            Slip(lambda: [BARRIER**2 / 120, 2], "The spot is right, but an image has a weight."),
        ],
    ),
    Number(
        "ex-mirrored-process",
        asks="the weighted mean of the log return, to five decimals",
        expected=_weighted_log_return,
        tolerance=1e-5,
        hint="The weight is the one in the Gaussian shift theorem. How far does it shift Z?",
        slips=[
            Slip(lambda: _weighted_log_return(0), "That is the mean without the weight."),
            Slip(
                lambda: _weighted_log_return(TWO_ALPHA / 2),
                "That only removes the drift: the weight changes the measure twice.",
            ),
        ],
    ),
    Function(
        "ex-rising-barrier",
        signature="rising_barrier_call(spot, strike, barrier, growth)",
        reference=_rising_barrier_call,
        cases=[(100, 100, 90, 0.05), (100, 110, 80, 0.2), (95, 100, 90, -0.1)],
        tolerance=1e-6,
        hint="Seen from the barrier, the stock's drift is lower by the growth rate. So α changes.",
        slips=[
            Slip(partial(_with_wrong_drift, 0), "That is the price with a fixed barrier."),
            Slip(partial(_with_wrong_drift, 1), "The growth has the wrong sign in the exponent."),
        ],
    ),
    Number(
        "ex-unweighted-mirror",
        asks="the rate (0.02 for 2%), to five decimals",
        expected=lambda: brentq(lambda rate: lp.image_exponent(VOL, rate=rate), 0, 0.1),
        tolerance=1e-5,
        hint="With p = 0 the residual is proportional to α.",
        slips=[
            Slip(lambda: 0, "Then the stock has no drift, but its logarithm still has one."),
            Slip(lambda: VOL**2, "A factor of 2 is missing from α."),
        ],
    ),
    Number(
        "ex-powers-in-mirror",
        asks="k and the price, as a list, to three decimals",
        expected=_two_powers,
        tolerance=1e-3,
        hint="Reflect (S/B)², weight included. How does each power's value grow with τ?",
        slips=[
            Slip(lambda: _two_powers(k=2), "The payoff has been reflected without its weight."),
            Slip(
                lambda: _two_powers(growth=-0.04),
                "That discounts the payoff at today's spot, and not its mean: use part 1.",
            ),
            Slip(lambda: _two_powers(growth=0), "That is the payoff at today's spot: use part 1."),
            Slip(lambda: _two_powers(growth=0.04), "The rate g has lost the term from gamma."),
            Slip(lambda: _two_powers(growth=0.12), "The rate g has lost the discounting."),
        ],
    ),
]

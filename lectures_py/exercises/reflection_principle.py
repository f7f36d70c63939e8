"""Self-checks for "The reflection principle"."""

from functools import partial

import numpy as np
from scipy.integrate import quad
from scipy.special import ndtr as N

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip
from lectures_py.pricing.numerics.monte_carlo import BARRIER_SHIFT

DRIFTS = np.array([0.6, -0.6])
DISCOUNT = np.exp(-0.05)


def _touch_chance(level: float, expiry: float, drift: float) -> float:
    return 1 - lp.joint_maximum_cdf(level, level, expiry, drift=drift)


def _ever_touching(drift: float) -> float:
    return _touch_chance(np.log(120 / 100) / 0.25, 1e8, drift)


def _daily_price(
    spot: float, strike: float, barrier: float, expiry: float, vol: float, shifts: float = 1
) -> float:
    moved = barrier * np.exp(shifts * BARRIER_SHIFT * vol / np.sqrt(252))
    return lp.barrier_price(spot, strike, moved, expiry, vol, barrier_type="up-out", rate=0.05)


def _with_252_looks_in_all(
    spot: float, strike: float, barrier: float, expiry: float, vol: float
) -> float:
    return _daily_price(spot, strike, barrier, expiry, vol, shifts=np.sqrt(expiry))


def _mean_high() -> float:
    return 100 + quad(lambda level: lp.hit_probability(100, level, 1, 0.25, rate=0.05), 100, 1e3)[0]


def _down_and_back(drift: float, *, weighted: bool = True) -> list[float]:
    """Upside down, the barrier is at 0.5 and the path must end below zero."""
    back = N(drift) - lp.joint_maximum_cdf(0, 0.5, 1, drift=-drift)
    return [back if weighted else N(drift - 1), np.exp(-2 * 0.5**2)]


QUESTIONS = [
    Number(
        "ex-mean-maximum",
        asks="the expected maximum over one year, to three decimals",
        expected=lambda: quad(_touch_chance, 0, 12, args=(1, 0))[0],
        tolerance=1e-3,
        hint="Compare the probabilities that the maximum exceeds b and that |W| does.",
        slips=[
            Slip(
                lambda: 1 / np.sqrt(2 * np.pi),
                "That counts only the paths that end above each level, not those that come back.",
            ),
            Slip(lambda: 1, "That is the root mean square of the maximum, and not its mean."),
        ],
    ),
    Number(
        "ex-ever-touching",
        asks="the probability, to three decimals",
        expected=lambda: _ever_touching(-0.25 / 2),
        tolerance=1e-3,
        hint="With zero rates ν is negative. Find the limit of each N as T grows.",
        slips=[
            Slip(lambda: _ever_touching(0), "The stock has no drift, but its logarithm has one."),
            Slip(lambda: 1 - _ever_touching(-0.25 / 2), "That is the survival probability."),
        ],
    ),
    Function(
        "ex-daily-barrier",
        signature="daily_price(spot, strike, barrier, expiry, vol)",
        reference=_daily_price,
        cases=[(100, 100, 120, 1, 0.25), (100, 90, 130, 0.5, 0.3), (50, 50, 65, 2, 0.15)],
        tolerance=1e-3,
        hint="A barrier monitored daily is easier to survive. Which way must it move?",
        slips=[
            Slip(
                partial(_daily_price, shifts=-1),
                "With that correction, a simulation imitates a continuous barrier.",
            ),
            Slip(partial(_daily_price, shifts=0), "That is the price for a continuous barrier."),
            Slip(_with_252_looks_in_all, "The interval is 1/252 of a year, whatever the expiry."),
        ],
    ),
    Number(
        "ex-mirror-and-drift",
        asks="the two probabilities as a list, ν = +0.6 first, to three decimals",
        expected=lambda: lp.joint_maximum_cdf(1, 1, 1, drift=DRIFTS),
        tolerance=1e-3,
        hint='Set the barrier to 1, and read "With Girsanov" at each end of the drift slider.',
        slips=[
            Slip(lambda: 1 - 2 * N(DRIFTS - 1), "Those come from reflection alone."),
            Slip(
                lambda: 1 - lp.joint_maximum_cdf(1, 1, 1, drift=DRIFTS),
                "Those are the probabilities of a touch, and not of survival.",
            ),
        ],
    ),
    Number(
        "ex-lookback-put",
        asks="the price of the lookback put, to two decimals",
        expected=lambda: DISCOUNT * _mean_high() - 100,
        tolerance=0.01,
        hint="The mean of the highest price is the spot, plus the integral over all higher "
        "levels of the probability of a touch.",
        slips=[
            Slip(
                lambda: DISCOUNT * (_mean_high() - 100),
                "That delivers 100 at expiry, but the put's holder delivers the share.",
            ),
            Slip(lambda: _mean_high() - 100 / DISCOUNT, "That is the mean payoff: discount it."),
        ],
    ),
    Number(
        "ex-down-and-back",
        asks="the two probabilities as a list, part 3 first, to three decimals",
        expected=lambda: _down_and_back(0.06 / 0.2 - 0.2 / 2),
        tolerance=1e-3,
        hint="Measure the barrier in units of σ. Reflect with no drift, then change the measure.",
        slips=[
            Slip(lambda: _down_and_back(0.06 / 0.2), "The drift ν has lost Itô's term in σ."),
            Slip(
                lambda: _down_and_back(0.2, weighted=False),
                "The first has lost the constant factor that completing the square leaves.",
            ),
            Slip(lambda: _down_and_back(-0.2), "In the first, the drift points the wrong way."),
            Slip(
                lambda: [_down_and_back(0.2)[0], 1 - _down_and_back(0.2)[1]],
                "The second is the probability that the stock did not fall so far.",
            ),
        ],
    ),
]

"""Self-checks for "From an option chain to a density"."""

from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

ODDS, OUTCOMES, STDEVS = np.array([[0.7, 0.3], [50, 35], [0.03, 0.12]])
PUT: dict[str, Any] = {"spot": 100, "strike": 110, "expiry": 1, "rate": 0.05, "kind": "put"}
PUT_PRICE = 13.5


def _forward_and_discount() -> list[float]:
    slope, intercept = np.polyfit([90, 110], [14.20 - 2.44, 3.91 - 11.75], 1)
    return [-intercept / slope, -slope]


def _best_width(divisor: float = 12, variance: float = 6) -> float:
    curvature = 1 / (300**3 * np.sqrt(2 * np.pi))

    def log_error(width: float) -> float:
        return np.log((width**2 * curvature / divisor) ** 2 + variance * 0.25**2 / width**4)

    return minimize_scalar(log_error, bounds=(1, 1000)).x


def _cheapest_butterfly(bids: list[float], asks: list[float]) -> float:
    costs = (asks[i - 1] + asks[i + 1] - 2 * bids[i] for i in range(1, len(bids) - 1))
    return min(costs, default=np.inf)  # a slip that drops a strike may leave no butterfly


def _most_smoothing(share: float = 0.98) -> float:
    chain = lp.SyntheticIndex().chain(noise=2)
    stops = np.arange(3, -7.5, -0.5)
    return next(x for x in stops if lp.fit_density(chain, smoothing=10**x).share_inside >= share)


def _truly_above(level: float) -> float:
    return lp.digital_price(OUTCOMES, level, 1, STDEVS) @ ODDS


def _premium(vol: float | None = None) -> float:
    vol = vol or brentq(lambda x: lp.american_price(vol=x, **PUT) - PUT_PRICE, 0.1, 0.5, xtol=1e-6)
    return lp.american_price(vol=vol, **PUT) - lp.bs_price(vol=vol, **PUT)


QUESTIONS = [
    Number(
        "ex-parity-by-hand",
        asks="the forward and the discount factor as a list, to two decimals",
        expected=_forward_and_discount,
        tolerance=0.005,
        hint="Write put–call parity at both strikes, and subtract one equation from the other.",
        slips=[
            Slip(
                lambda: [90 + 14.20 - 2.44, _forward_and_discount()[1]],
                "The call minus the put is not F - K: that amount is discounted.",
            ),
            Slip(
                lambda: np.power(_forward_and_discount(), [1, -1]),
                "The second is what 1 grows to by expiry, and not the price of 1 paid then.",
            ),
        ],
    ),
    Number(
        "ex-best-butterfly",
        asks="the width in index points, to the nearest point",
        expected=_best_width,
        tolerance=1,
        hint="Minimise the squared bias plus the variance. At the peak, |f''| is f / 300².",
        slips=[
            Slip(
                lambda: _best_width(variance=1 + 2 + 1),
                "The weights of a second difference are squared in its variance.",
            ),
            Slip(
                lambda: _best_width(variance=1),
                "That is the noise of one price, and a butterfly is made of three.",
            ),
            Slip(lambda: _best_width(divisor=1), "The bias has lost its factor of 1/12."),
        ],
    ),
    Function(
        "ex-cheapest-butterfly",
        signature="cheapest_butterfly(bids, asks)",
        reference=_cheapest_butterfly,
        cases=[  # the cheapest comes first, in the middle, last, and alone
            (np.array([1.0, 2.1, 4.0, 7.2]), np.array([1.2, 2.4, 4.3, 7.6])),
            (np.array([9.0, 6.0, 4.9, 2.0, 1.0]), np.array([9.4, 6.3, 5.1, 2.2, 1.1])),
            (np.array([1.0, 2.0, 4.5, 7.8, 11.0]), np.array([1.1, 2.2, 4.8, 8.1, 11.4])),
            (np.array([5.0, 3.0, 2.0]), np.array([5.2, 3.1, 2.1])),
        ],
        tolerance=1e-9,
        hint="You buy at the ask and sell at the bid. A negative cost is allowed.",
        slips=[
            Slip(
                lambda bids, asks: np.diff((bids + asks) / 2, 2).min(),
                "That is the cost at the mids, where nobody trades.",
            ),
            Slip(
                lambda bids, asks: _cheapest_butterfly(asks, bids),
                "You have bought at the bid and sold at the ask, as only the dealer can.",
            ),
            Slip(
                lambda bids, asks: _cheapest_butterfly(bids[:-1], asks[:-1]),
                "The last three strikes were left out. Check where your loop stops.",
            ),
            Slip(
                lambda bids, asks: _cheapest_butterfly(bids[1:], asks[1:]),
                "The first three strikes were left out. Check where your loop starts.",
            ),
        ],
    ),
    Number(
        "ex-most-smoothing",
        asks="the slider's value of log₁₀ λ, to one decimal",
        expected=_most_smoothing,
        tolerance=0.05,
        hint="Set the quote errors first. Then lower λ from the top, and watch the first readout.",
        slips=[
            Slip(lambda: _most_smoothing(1), "That keeps every quote inside, and 98% is enough."),
            Slip(
                lambda: np.log10(lp.fit_density(lp.SyntheticIndex().chain(noise=2)).smoothing),
                "That is the automatic choice. The spreads allow more smoothing than it takes.",
            ),
        ],
    ),
    Number(
        "ex-takeover-density",
        asks="the probability, to two decimals",
        expected=lambda: _truly_above(45),
        tolerance=0.01,
        hint="Each price is a weighted sum of two Black–Scholes prices. Then use the fit's cdf.",
    ),
    Number(
        "ex-takeover-valley",
        asks="the probability of ending between 35 and 45, to two decimals",
        expected=lambda: _truly_above(35) - _truly_above(45),  # which no retuning of the fit moves
        tolerance=0.01,
        hint="Each price is a weighted sum of two Black–Scholes prices. Then use the fit's cdf.",
        slips=[
            Slip(
                lambda: 1 - _truly_above(45),
                "That is the probability of ending below 45. Subtract that of ending below 35.",
            ),
            Slip(
                lambda: (_truly_above(35) - _truly_above(45)) / ODDS[1],
                "That is the probability if the takeover fails. It may also succeed.",
            ),
        ],
        replaces="ex-takeover-density",
    ),
    Number(
        "ex-exercise-premium",
        asks="the premium, to two decimals",
        expected=_premium,
        tolerance=0.01,
        hint="Match the quote with the American pricer, and keep that volatility.",
        slips=[
            Slip(
                lambda: _premium(lp.implied_vol(PUT_PRICE, **PUT)),
                "That uses the European implied volatility, which the premium has inflated.",
            ),
            Slip(
                lambda: PUT_PRICE - (PUT["strike"] - PUT["spot"]),
                "That is the price minus the payoff. Subtract the European price instead.",
            ),
            Slip(
                lambda: PUT_PRICE - _premium(),
                "That is the European put. The premium is what the quote adds to it.",
            ),
        ],
    ),
]

"""Self-checks for "The volatility surface"."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

EXPIRIES, VOLS = np.array([0.1, 0.5]), np.array([0.6, 0.3])
HIDDEN = 3800, 4200, 4500, 4800, 5200


def _straight_line(power: int = 2, joined: Any = VOLS**2 * EXPIRIES) -> list[float]:
    """Where Σ^power × T peaks on the straight line, and the volatility from `joined` there."""
    slope, intercept = np.polyfit(EXPIRIES, VOLS, 1)
    peak = -intercept / (slope * (power + 1))
    return [peak, np.sqrt(np.interp(peak, EXPIRIES, joined) / peak)]


def _one_step(half: float = 0.5, payoff: int = 1) -> Callable[[float, float, float], Any]:
    def call(x: float, vol: float, expiry: float) -> Any:
        low, high = np.sort(np.roots([1, -1, -1 / (half * vol**2 * expiry)]))
        return payoff * max(1 - x, 0) + x ** (high if x < 1 else low) / (high - low)

    return call


@cache
def _misses(hide: bool) -> Any:
    """The misses in volatility points, by smoothing, expiry and strike."""
    dax = lp.dax_table()
    vols = np.where(hide & np.isin(dax.strikes, HIDDEN), np.nan, dax.vols)
    quotes = dax.strikes, dax.expiries, vols, dax.spot
    fits = [lp.fit_surface(*quotes, rate=dax.rate, smoothing=each) for each in (0.01, 10)]
    return 100 * np.abs([fit(dax.strikes, dax.expiries) - dax.vols for fit in fits])


def _mean_misses(hide: bool = True, at_hidden: bool = True) -> Any:
    chosen = np.isin(lp.dax_table().strikes, HIDDEN) == at_hidden
    return _misses(hide)[:, :, chosen].mean(axis=(1, 2))


def _closest_speed(end: int, to: str = "local") -> float:
    from lectures_py.explorers.volatility_surface import dax_skew_decay  # loads matplotlib

    explorer = dax_skew_decay()

    def gap(kappa: float) -> float:
        shown = explorer.evaluate(kappa=kappa)
        return abs(shown["heston"][1][end] - shown[to][1][end])

    return min(explorer.sliders[0].stops, key=gap)


QUESTIONS = [
    Number(
        "ex-straight-line-calendar",
        asks="a list of two numbers: the expiry in years, and the volatility, to three decimals",
        expected=_straight_line,
        tolerance=0.001,
        hint="Write her total variance as a function of the expiry, and find where it peaks.",
        slips=[
            Slip(lambda: _straight_line(power=1), "Total variance has the volatility squared."),
            Slip(
                lambda: _straight_line(joined=np.mean(VOLS**2) * EXPIRIES),
                "That interpolates the variances. Multiply each by its expiry first.",
            ),
            Slip(
                lambda: _straight_line(joined=np.mean(VOLS) ** 2 * EXPIRIES),
                "The expiry is right, but that volatility is your colleague's.",
            ),
        ],
    ),
    Function(
        "ex-one-giant-step",
        signature="one_step_call(x, vol, expiry)",
        reference=_one_step(),
        cases=[(1.0, 0.3, 0.25), (0.8, 0.3, 0.25), (1.2, 0.4, 1.0)],
        tolerance=1e-4,
        hint="Keep the power that tends to zero on each side. The call itself has no kink at 1.",
        slips=[
            Slip(_one_step(payoff=0), "That is the time value. Add the payoff."),
            Slip(_one_step(half=1), "The equation has a half in front of the variance."),
            Slip(
                lambda x, vol, expiry: lp.bs_price(1, x, expiry, vol),
                "That is the limit of many small steps, and not the result of one.",
            ),
        ],
    ),
    Number(
        "ex-hidden-strikes",
        asks="a list of two mean absolute errors, in volatility points, to two decimals",
        expected=_mean_misses,
        tolerance=0.01,
        hint="Fit to eight columns of the table, and call the surface at the other five strikes.",
        slips=[
            Slip(lambda: _mean_misses(at_hidden=False), "Those are the quotes that the fit saw."),
            Slip(lambda: _mean_misses(hide=False), "Those fits were given the hidden strikes too."),
            Slip(
                lambda: _misses(True).mean(axis=(1, 2)),
                "That averages over all the quotes. Keep only the hidden ones.",
            ),
        ],
    ),
    Number(
        "ex-one-reversion-speed",
        asks="the slider's value of κ, to the nearest unit",
        expected=lambda: _closest_speed(-1),
        tolerance=0.5,
        hint="Bring the right-hand ends of the two curves together.",
        slips=[
            Slip(lambda: _closest_speed(0), "That comes closest at 13 days, and not at 703."),
            Slip(
                lambda: _closest_speed(-1, "quotes"),
                "That comes closest to the last quote. Aim at the local volatility's curve.",
            ),
        ],
    ),
]

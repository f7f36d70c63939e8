"""Self-checks for "Weak replication"."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

TRADERS = ("delta", "mirror", "calendar")


def _call(spot: Any, strike: Any, years: Any) -> Any:
    return lp.bs_price(spot, strike, np.maximum(years, 0), 0.25, rate=0.05)


def _three_dates(one: float, two: float, three: float) -> list[float]:
    """The quantities of an option that has these prices with one, two and three periods to run."""
    prices = np.array([[one, 0, 0], [two, one, 0], [three, two, one]])
    return list(np.linalg.solve(prices, [-2, -4, -6]))


def _calls_worth(amounts: Any, barrier: float, dates: Any) -> float:
    """Today's cost of calls at the barrier that are worth `amounts` there as each period starts."""
    on_barrier = _call(barrier, barrier, dates[1:] - dates[:-1, None])
    return np.linalg.solve(on_barrier, amounts) @ _call(100, barrier, dates[1:])


def _one_touch(worth: Callable[[Any], Any] = np.ones_like) -> Callable[[float, int], float]:
    def cost(barrier: float, n: int) -> float:
        dates = np.linspace(0, 1, n + 1)
        return _calls_worth(worth(dates[:-1]), barrier, dates)

    return cost


def _cost_with(dates: Any) -> float:
    return _call(100, 100, 1) - _calls_worth(_call(120, 100, 1 - dates[:-1]), 120, dates)


def _crowded() -> Any:
    return 1 - (1 - np.arange(13) / 12) ** 2


@cache
def _heston_race() -> list[Any]:
    world = lp.HestonVariance(v0=0.0685, kappa=1.5, theta=0.0685, vol_of_vol=0.5, rho=-0.7)
    race = lp.hedging_race(100, 100, 120, 1, world, rate=0.05, paths=4000, seed=18)
    return [race.hedges[name] for name in TRADERS]


QUESTIONS = [
    Number(
        "ex-three-dates",
        asks="a list of three quantities, latest expiry first, to two decimals",
        expected=lambda: _three_dates(4, 6, 7),
        tolerance=0.01,
        hint="Start with one period left. At each earlier date, value all that you already hold.",
        slips=[
            Slip(
                lambda: _three_dates(4, 0, 0),
                "That cancels the whole call each time, and forgets the puts already sold.",
            ),
            Slip(
                lambda: _three_dates(4, 4, 4),
                "At an earlier date, the puts already sold have longer to run and are worth more.",
            ),
            Slip(
                lambda: _three_dates(5, 8, 10),
                "Those are calls at 90. They pay above the barrier, and so change the payoff.",
            ),
        ],
    ),
    Function(
        "ex-calendar-one-touch",
        signature="one_touch_cost(barrier, n)",
        reference=_one_touch(),
        cases=[(120, 2), (120, 12), (110, 6)],
        tolerance=1e-4,
        hint="Hold no vanilla call, and aim for a value of 1 on the barrier in place of zero.",
        slips=[
            Slip(
                _one_touch(lambda t: np.exp(-0.05 * (1 - t))),
                "That is the one-touch that pays at expiry. This one pays at the touch.",
            ),
            Slip(
                lambda barrier, n: _one_touch()(barrier, 1),
                "That matches the value today only. Each date needs a call of its own.",
            ),
            Slip(
                lambda barrier, n: lp.barrier_price(
                    100, 0, barrier, 1, 0.25, barrier_type="up-out", kind="put", rebate=1, rate=0.05
                ),
                "That is the one-touch's price. Return what its hedge with n dates costs.",
            ),
        ],
    ),
    Number(
        "ex-crowded-dates",
        asks="the cost, to three decimals",
        expected=lambda: _cost_with(_crowded()),
        tolerance=0.001,
        hint="Only the list of dates changes. Each call still expires at the next date.",
        slips=[
            Slip(lambda: _cost_with(np.linspace(0, 1, 13)), "Those dates are equally spaced."),
            Slip(
                lambda: _cost_with(1 - _crowded()[::-1]),
                "Those dates are closest together near today, and not near expiry.",
            ),
        ],
    ),
    Number(
        "ex-same-premium",
        asks="a list of three means (delta, mirror, calendar), to one decimal",
        expected=lambda: [-0.05 * each.traded.mean() for each in _heston_race()],
        tolerance=0.07,  # each is the difference of two readouts
        hint="What is each mean before costs? Then see how far the cost moves it in the figure.",
        slips=[
            Slip(
                lambda: [each.mean(0.05).value for each in _heston_race()],
                "Those are the means when each trader charges the cost of the hedge.",
            ),
            Slip(lambda: [0, 0, 0], "That is so before transaction costs."),
        ],
    ),
]

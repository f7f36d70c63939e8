"""The calendar hedge along its barrier, and its race with the delta and mirror hedges."""

from functools import cache, partial
from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.explorers._upper_barrier import require_above, upper_barrier
from lectures_py.figures import (
    GUIDE,
    INK,
    MAIN,
    SECOND,
    THIRD,
    Bars,
    Choice,
    Dots,
    Explorer,
    HLine,
    Line,
    Panel,
    Readout,
    Slider,
    round_stops,
)

__all__ = ["calendar_on_barrier", "race_errors"]


@steerable
def calendar_on_barrier(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.05,
    dividend: float = 0,
    dates: int = 2,
) -> Explorer:
    """The calendar hedge of an up-and-out call: its value on the barrier, and what it holds.

    Unless they are given, the strike is the spot and the barrier is near 120% of the higher one.
    """
    strike = strike or spot
    barriers = upper_barrier(barrier, max(spot, strike), (1.1, 1.3), 11)
    model: dict[str, Any] = {"vol": vol, "rate": rate, "dividend": dividend}
    pricer = partial(lp.bs_price, **model)

    def compute(dates: int, barrier: float) -> dict[str, Any]:
        hedge = lp.calendar_hedge(
            pricer, strike, barrier, expiry, barrier_type="up-out", dates=dates
        )
        edges = np.linspace(0, expiry, int(dates) + 1)
        # The value moves fastest just before a call expires, and most of all in the last interval.
        within = 1 - np.linspace(1, 0, max(60 // int(dates), 2), endpoint=False) ** 2
        last = 1 - np.linspace(1, 0, 21) ** 2
        times = np.r_[(edges[:-2, None] + edges[1] * within).ravel(), edges[-2] + edges[1] * last]
        values = hedge.value(pricer, barrier, times)
        price = lp.barrier_price(spot, strike, barrier, expiry, barrier_type="up-out", **model)
        cost = hedge.value(pricer, spot)
        return {
            "zero": 0,
            "value": (times, values),
            "matched": (edges[:-1], 0),
            "held": (edges, hedge.quantities[:0:-1]),
            "price": price,
            "cost": cost,
            "gap": cost - price,
            "worst": np.abs(values).max(),
        }

    across = (-0.02 * expiry, 1.02 * expiry)
    values = [Dots("matched", "chosen dates", SECOND), Line("value", "hedge")]
    holdings = [HLine("zero", look=INK), Bars("held", "expiry at the bar's right edge")]
    return Explorer(
        "calendar_on_barrier",
        compute,
        sliders=[
            Slider("dates", "Dates n", [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48], dates),
            barriers,
        ],
        panels=[
            Panel("Date of the touch (years)", across, "Value on the barrier", None, values),
            Panel("Date (years)", across, "Calls held at the strike B", None, holdings),
        ],
        readouts=[
            Readout("price", "Up-and-out call", ".4f"),
            Readout("cost", "Cost of the hedge", ".4f"),
            Readout("gap", "Cost minus price", ".4f"),
            Readout("worst", "Largest value on the barrier", ".2f" if spot > 20 else ".4f"),
        ],
        description="On the barrier the hedge is worth zero at each chosen date, and more between "
        "them. It is short the last calls to expire, and long the earlier ones.",
    )


@cache
def four_races(spot: float, strike: float, barrier: float, expiry: float, rate: float) -> Any:
    """The race in four worlds whose one-year implied volatility is near 25% at the money."""
    worlds: dict[str, Any] = {
        "flat": 0.25,
        "local": lp.CevVolatility(vol=0.25, spot=spot, elasticity=0),
        "heston": lp.HestonVariance(v0=0.0685, kappa=1.5, theta=0.0685, vol_of_vol=0.5, rho=-0.7),
        "jumps": lp.MertonJumps(vol=0.2, jump_intensity=1, jump_log_mean=-0.05, jump_vol=0.15),
    }
    return {
        name: lp.hedging_race(spot, strike, barrier, expiry, world, rate=rate, paths=4000, seed=18)
        for name, world in worlds.items()
    }


@steerable
def race_errors(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    rate: float = 0.05,
    world: str = "flat",
    cost: float = 0,
) -> Explorer:
    """The errors of three hedges of an up-and-out call, in four worlds and after transaction costs.

    Unless they are given, the strike is the spot and the barrier is 120% of the higher one. `cost`
    is paid on each share or call traded. For a world of your own, call `lp.hedging_race`.
    """
    strike = strike or spot
    require_above(barrier, max(spot, strike))
    races = four_races(spot, strike, barrier or 1.2 * max(spot, strike), expiry, rate)
    looks = {"delta": SECOND, "calendar": THIRD, "mirror": MAIN}
    # Logarithmic axes show the few large errors that make most of a standard deviation.
    ranks, smallest = np.unique(np.geomspace(1, 4000, 60).round().astype(int)), spot / 10_000
    money = ".2f" if spot > 20 else ".4f"

    def compute(cost: float, world: str) -> dict[str, Any]:
        race = races[world]
        frame: dict[str, Any] = {"zero": 0}
        touched = np.isfinite(race.touch_times)
        month = np.ceil(12 * race.touch_times[touched] / expiry - 1e-9).astype(int)
        months = np.unique(month)
        for name in looks:
            outcome = race.hedges[name]
            errors = outcome.net(cost)
            means = np.bincount(month, errors[touched])[months] / np.bincount(month)[months]
            sizes = np.sort(np.abs(errors))[::-1]
            frame[f"{name}_ranked"] = (ranks, np.maximum(sizes[ranks - 1], smallest))
            frame[f"{name}_by_date"] = ((months - 0.5) * expiry / 12, means)
            frame[f"{name}_mean"], frame[f"{name}_scatter"] = errors.mean(), errors.std(ddof=1)
        return frame

    def curves(view: str) -> list[Any]:
        return [Line(f"{name}_{view}", name, look) for name, look in looks.items()]

    def decorate(ax: Any) -> None:
        ax.xaxis.set_major_formatter("{x:g}")
        ax.yaxis.set_major_formatter("{x:g}")
        ax.minorticks_off()

    by_date = [HLine("zero", look=GUIDE), *curves("by_date")]
    names = {"flat": "Black–Scholes", "local": "Local volatility", "heston": "Heston"}
    return Explorer(
        "race_errors",
        compute,
        sliders=[
            Slider("cost", "Cost per share or call", round_stops(0, spot / 1000, 21), cost),
            Choice("world", "World", {**names, "jumps": "Jumps"}, world),
        ],
        panels=[
            Panel(
                "Rank (1 = largest error)",
                (1, 4000),
                "Size of the error",
                None,
                curves("ranked"),
                xscale="log",
                yscale="log",
                decorate=decorate,
            ),
            Panel("Date of the touch (years)", (0, expiry), "Mean error", None, by_date),
        ],
        readouts=[
            Readout(f"{name}_{what}", f"{name.capitalize()}: {label}", sign + money)
            for what, label, sign in (("mean", "mean", "+"), ("scatter", "std dev", ""))
            for name in ("delta", "mirror", "calendar")
        ],
        description="The sizes of each hedge's errors, from the largest to the smallest, and "
        "beside them its mean error against the date of the touch.",
    )

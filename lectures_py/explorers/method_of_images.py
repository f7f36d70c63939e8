"""The method of images: a source, its image in the barrier, and their difference."""

from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.figures import (
    BARRIER,
    FLAT,
    IMAGE,
    MAIN,
    SECOND,
    STRIKE,
    Area,
    Dots,
    Explorer,
    Line,
    Panel,
    Readout,
    Slider,
    VLine,
    nearest_stop,
    round_stops,
)

__all__ = ["down_and_out", "source_and_image"]

SPOT = STRIKE_PRICE = 100


def source_and_image() -> Explorer:
    """The lognormal density from 100, its weighted image, and the surviving density between."""
    vol, levels = 0.25, np.geomspace(30, 190, 110)

    def compute(barrier: int, rate: float, expiry: float) -> dict[str, Any]:
        def density_from(spot: Any) -> Any:
            return 100 * lp.lognormal_density(levels, spot, expiry, vol, rate=rate)

        alive = np.geomspace(barrier, levels[-1], 70)
        surviving = 100 * lp.surviving_density(alive, SPOT, barrier, expiry, vol, rate=rate)
        return {
            "source": (levels, density_from(SPOT)),
            "image": (levels, lp.image(density_from, barrier, vol, rate=rate)(SPOT)),
            "surviving": (alive, surviving),
            "barrier": barrier,
            "spot_dot": (SPOT, 0),
            "image_dot": (barrier**2 / SPOT, 0),
            "image_spot": barrier**2 / SPOT,
            "weight": (SPOT / barrier) ** (2 * lp.image_exponent(vol, rate=rate)),
            "survival": 1 - lp.hit_probability(SPOT, barrier, expiry, vol, rate=rate),
        }

    axes = "Stock price at expiry", (30, 190), "Density (% per unit of price)", (-0.1, 3.4)
    source, barrier = Line("source", "source", FLAT), VLine("barrier", "barrier", BARRIER)
    starts = [Dots("spot_dot", look=FLAT), Dots("image_dot", look=IMAGE)]
    difference = [Area("surviving"), Line("surviving", "source − image")]
    return Explorer(
        "source_and_image",
        compute,
        sliders=[
            Slider("barrier", "Barrier B", np.arange(80, 101), 90),
            Slider("rate", "Rate r", np.linspace(0, 0.1, 11), 0.05, ".0%"),
            Slider("expiry", "Expiry (years)", [1, 1.25, 1.5, 2, 3], 1),
        ],
        panels=[
            Panel(*axes, [source, Line("image", "weighted image", IMAGE), barrier, *starts]),
            Panel(*axes, [Line("source", look=FLAT), *difference, VLine("barrier", look=BARRIER)]),
        ],
        readouts=[
            Readout("image_spot", "Image starts at", ".2f"),
            Readout("weight", "Weight of the image"),
            Readout("survival", "Chance of survival", ".1%"),
        ],
        description="Two bell-shaped densities that always cross on the barrier, and their "
        "difference, which starts from zero at the barrier.",
    )


@steerable
def down_and_out(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.05,
    dividend: float = 0,
) -> Explorer:
    """A down-and-out call, against the spot and against its barrier.

    Unless they are given, the strike is the spot and the barrier is near 90% of it.
    """
    strike = strike or spot
    if barrier and barrier > spot:
        raise ValueError(f"barrier must not be above the spot {spot:g}, got {barrier:g}")
    stops = round_stops(0.6 * spot, spot)
    slider = Slider("barrier", "Barrier B", stops, barrier or nearest_stop(stops, 0.9 * spot))
    barriers = np.array(slider.stops)
    carry: dict[str, Any] = {"rate": rate, "dividend": dividend}
    low, high = min(barriers[0], strike) - 0.05 * spot, max(1.3 * spot, 1.1 * strike)
    spots = np.linspace(max(low, 0.01 * spot), high, 76)

    def compute(barrier: float, vol: float) -> dict[str, Any]:
        def call(level: Any) -> Any:
            return lp.bs_price(level, strike, expiry, vol, **carry)

        def knock_out(level: Any, barrier: Any) -> Any:
            return lp.barrier_price(
                level, strike, barrier, expiry, vol, barrier_type="down-out", **carry
            )

        alive = np.linspace(barrier, high, 60)
        value = knock_out(alive, barrier)
        price, ladder = knock_out(spot, barrier), knock_out(spot, barriers)
        return {
            "call_curve": (spots, call(spots)),
            "image_curve": (alive, call(alive) - value),  # the call's image while B <= K
            "value": (np.r_[spots[0], alive], np.r_[0, value]),
            "today": (spot, price),
            "out_ladder": (barriers, ladder),
            "in_ladder": (barriers, call(spot) - ladder),
            "call_level": (barriers, call(spot)),
            "chosen": (barrier, price),
            "barrier": barrier,
            "strike": strike,
            "call": call(spot),
            "knock_in": call(spot) - price,
            "knock_out": price,
        }

    against_spot = [
        VLine("strike", look=STRIKE),
        Line("call_curve", "call", FLAT),
        Line("image_curve", "image", IMAGE),
        VLine("barrier", "barrier", BARRIER),
        Line("value", "down-and-out"),
        Dots("today", look=MAIN),
    ]
    against_barrier = [
        Line("call_level", look=FLAT),
        VLine("barrier", look=BARRIER),
        Line("out_ladder", "down-and-out"),
        Line("in_ladder", "down-and-in", SECOND),
        Dots("chosen"),
    ]
    return Explorer(
        "down_and_out",
        compute,
        sliders=[slider, Slider("vol", "Volatility σ", np.linspace(0.1, 0.5, 9), vol, ".0%")],
        panels=[
            Panel("Spot S", None, "Value today", None, against_spot),
            Panel("Barrier B", None, f"Value at S = {spot:g}", None, against_barrier),
        ],
        readouts=[
            Readout("call", "Call", ".4f"),
            Readout("knock_in", "Image (down-and-in)", ".4f"),
            Readout("knock_out", "Down-and-out", ".4f"),
        ],
        description="The value of a down-and-out call is the call less its image. It is zero at "
        "the barrier and approaches the call as the barrier moves away.",
    )

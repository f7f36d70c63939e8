"""The method of images: a source, its image in the barrier, and their difference."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.ticker import LogLocator

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.figures import (
    BARRIER,
    FLAT,
    GUIDE,
    IMAGE,
    MAIN,
    SECOND,
    STRIKE,
    THIRD,
    Area,
    Choice,
    Dots,
    Explorer,
    HLine,
    Line,
    Panel,
    Readout,
    Slider,
    VLine,
    nearest_stop,
    round_stops,
)
from lectures_py.pricing.barriers.double import between
from lectures_py.pricing.barriers.single import cut_off

__all__ = ["down_and_out", "eight_barriers", "first_guess", "hall_of_mirrors", "source_and_image"]


def barrier_below(spot: float, start: float | None, lowest: float, count: int = 41) -> Slider:
    """A slider from the fraction `lowest` of the spot up to the spot. It starts near 90%."""
    if start and start > spot:
        raise ValueError(f"barrier must not be above the spot {spot:g}, got {start:g}")
    stops = round_stops(min(lowest, 0.89) * spot, spot, count)
    return Slider("barrier", "Barrier B", stops, start or nearest_stop(stops, 0.9 * spot))


@steerable
def first_guess(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.05,
    dividend: float = 0,
) -> Explorer:
    """A down-and-out option's price, beside the vanilla price times the survival probability."""
    strike = strike or spot
    slider = barrier_below(spot, barrier, 0.6 ** min(4 * vol * expiry**0.5, 2))
    barriers = np.array(slider.stops)
    market: dict[str, Any] = {"expiry": expiry, "vol": vol, "rate": rate, "dividend": dividend}

    plain = lp.bs_price(spot, strike, kind="call", **market)

    def knock_out(level: Any) -> Any:
        return lp.barrier_price(spot, strike, level, barrier_type="down-out", kind="call", **market)

    def survival(level: Any) -> Any:
        return 1 - lp.hit_probability(spot, level, **market)

    prices, guesses = knock_out(barriers), plain * survival(barriers)

    def compute(barrier: float) -> dict[str, Any]:
        price, alive = knock_out(barrier), survival(barrier)
        return {
            "plain": plain,
            "guesses": (barriers, guesses),
            "prices": (barriers, prices),
            "chosen": (barrier, price),
            "barrier": barrier,
            "survival": alive,
            "guess": plain * alive,
            "price": price,
        }

    marks = [
        HLine("plain", "no barrier", FLAT),
        VLine("barrier", look=BARRIER),
        Line("guesses", "guess", SECOND),
        Line("prices", "down-and-out"),
        Dots("chosen"),
    ]
    return Explorer(
        "first_guess",
        compute,
        sliders=[slider],
        panels=[Panel("Barrier B", None, f"Value at S = {spot:g}", None, marks)],
        readouts=[
            Readout("survival", "Survival probability", ".1%"),
            Readout("guess", "Guess", ".4f"),
            Readout("price", "Down-and-out", ".4f"),
        ],
        description="The price of a down-and-out option against its barrier, and the guess that "
        "multiplies the vanilla price by the survival probability. Both are zero at the spot.",
    )


@steerable
def source_and_image(
    *,
    spot: float = 100,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.05,
    dividend: float = 0,
) -> Explorer:
    """The lognormal density, its weighted image in a lower barrier, and their difference."""
    stdev, drift = vol * expiry**0.5, (rate - dividend - vol**2 / 2) * expiry
    slider = barrier_below(spot, barrier, 0.8 ** min(4 * stdev, 2), 21)
    low = min(spot * np.exp(min(drift, 0) - 4.8 * stdev), 0.9 * slider.stops[0] ** 2 / spot)
    high = spot * np.exp(max(drift, 0) + min(2.5 * stdev, 1))
    levels = np.geomspace(low, high, 110)

    def compute(barrier: float, rate: float, expiry: float) -> dict[str, Any]:
        carry: dict[str, Any] = {"rate": rate, "dividend": dividend}

        def density_from(start: Any) -> Any:
            return 100 * lp.lognormal_density(levels, start, expiry, vol, **carry)

        alive = np.geomspace(barrier, high, 70)
        weight = (spot / barrier) ** (2 * lp.image_exponent(vol, **carry))
        surviving = 100 * lp.surviving_density(alive, spot, barrier, expiry, vol, **carry)
        return {
            "source": (levels, density_from(spot)),
            "image": (levels, weight * density_from(barrier**2 / spot)),
            "surviving": (alive, surviving),
            "barrier": barrier,
            "spot_dot": (spot, 0),
            "image_dot": (barrier**2 / spot, 0),
            "image_spot": barrier**2 / spot,
            "weight": weight,
            "survival": 1 - lp.hit_probability(spot, barrier, expiry, vol, **carry),
        }

    # The image is tallest with the lowest barrier and the lowest rate.
    tallest = [compute(slider.stops[0], min(rate, 0), time) for time in (expiry, 3 * expiry)]
    source, image = (max(each[key][1].max() for each in tallest) for key in ("source", "image"))
    top = 1.05 * max(source, image)
    near = min(top, 2.1 * source)  # the same scale in both panels, unless the image is very tall
    axes = "Stock price at expiry", (low, high), "Density (% per unit)"
    both = [
        Line("source", "source", FLAT),
        Line("image", "weighted image", IMAGE),
        VLine("barrier", "barrier", BARRIER),
        Dots("spot_dot", look=FLAT),
        Dots("image_dot", look=IMAGE),
    ]
    difference = [
        Line("source", look=FLAT),
        Area("surviving"),
        Line("surviving", "source − image"),
        VLine("barrier", look=BARRIER),
    ]
    return Explorer(
        "source_and_image",
        compute,
        sliders=[
            slider,
            Slider("rate", "Risk-free rate r", np.linspace(0, 0.1, 11), rate, ".0%"),
            Slider("expiry", "Expiry (years)", expiry * np.array([1, 1.25, 1.5, 2, 3]), expiry),
        ],
        panels=[Panel(*axes, (-top / 34, top), both), Panel(*axes, (-near / 34, near), difference)],
        readouts=[
            Readout("image_spot", "Image starts at", ".2f" if spot >= 10 else ".4f"),
            Readout("weight", "Weight of the image"),
            Readout("survival", "Survival probability", ".1%"),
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
    strike, reach = strike or spot, min(expiry**0.5, 2)
    slider = barrier_below(spot, barrier, 0.6**reach)
    barriers = np.array(slider.stops)
    carry: dict[str, Any] = {"rate": rate, "dividend": dividend}
    low, high = min(barriers[0], strike) - 0.05 * spot, max(1.3**reach * spot, 1.1 * strike)
    spots = np.linspace(max(low, 0.01 * spot), high, 76)
    # A barrier above the strike cuts some payoff off, and the image is that of what is left.
    is_cut = bool(strike < barriers[-1])

    def compute(barrier: float, vol: float) -> dict[str, Any]:
        def call(level: Any) -> Any:
            return lp.bs_price(level, strike, expiry, vol, **carry)

        def cut_call(level: Any) -> Any:  # paid only above the barrier (+1)
            K, B, *market = np.array([strike, barrier, expiry, vol, rate, dividend])
            return cut_off("call", level, K, B, +1, *market)

        image = lp.image(cut_call, barrier, vol, **carry)
        alive = np.linspace(barrier, high, 60)
        cut, mirrored = cut_call(alive), image(alive)
        prices: Any = lp.barrier_price(
            spot, strike, np.r_[barriers, barrier], expiry, vol, barrier_type="down-out", **carry
        )
        plain, ladder, price = call(spot), prices[:-1], prices[-1]
        frame = {
            "call_curve": (spots, call(spots)),
            "image_curve": (alive, mirrored),
            "value": (np.r_[spots[0], alive], np.r_[0, cut - mirrored]),
            "today": (spot, price),
            "out_ladder": (barriers, ladder),
            "in_ladder": (barriers, plain - ladder),
            "call_level": (barriers, plain),
            "chosen": (barrier, price),
            "barrier": barrier,
            "strike": strike,
            "call": plain,
            "knock_in": plain - price,
            "knock_out": price,
        }
        if is_cut:
            frame |= {"cut_curve": (alive, cut), "cut": cut_call(spot), "image": image(spot)}
        return frame

    if is_cut:
        curves = [Line("cut_curve", "cut-off call", THIRD), Line("image_curve", "its image", IMAGE)]
        parts = {"cut": "Cut-off call", "image": "Its image", "knock_in": "Down-and-in"}
    else:
        curves, parts = [Line("image_curve", "image", IMAGE)], {"knock_in": "Image (down-and-in)"}
    against_spot = [
        VLine("strike", look=STRIKE),
        Line("call_curve", "call", FLAT),
        *curves,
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
    labels = {"call": "Call", **parts, "knock_out": "Down-and-out"}
    return Explorer(
        "down_and_out",
        compute,
        sliders=[slider, Slider("vol", "Volatility σ", np.linspace(0.1, 0.5, 9), vol, ".0%")],
        panels=[
            Panel("Spot S", None, "Value today", None, against_spot),
            Panel("Barrier B", None, f"Value at S = {spot:g}", None, against_barrier),
        ],
        readouts=[Readout(key, label, ".4f") for key, label in labels.items()],
        description=f"The value of a down-and-out call is the {'cut-off ' * is_cut}call minus its "
        "image. It is zero at the barrier and approaches the call as the barrier moves away.",
    )


TYPES = {
    "down-out": "down-and-out",
    "down-in": "down-and-in",
    "up-out": "up-and-out",
    "up-in": "up-and-in",
}
# What is left when the payoff is cut off: for K < B, and for K ≥ B. Side +1 lives above B.
CUT_OFF = {
    ("call", +1): ("G₊", "C"),
    ("call", -1): ("C − G₊", "0"),
    ("put", +1): ("0", "P − G₋"),
    ("put", -1): ("P", "G₋"),
}


@steerable
def eight_barriers(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.05,
    dividend: float = 0,
    barrier_type: str = "down-out",
    kind: str = "call",
) -> Explorer:
    """Any single-barrier call or put: its cut-off payoff, the image of that, and its price."""
    stdev = vol * expiry**0.5
    reach = np.clip(0.8 * stdev, 0.11, 0.2)
    barriers = round_stops((1 - reach) * spot, (1 + reach) * spot, 21)
    strikes = round_stops((1 - reach) * spot, (1 + reach) * spot, 9)
    usual = nearest_stop(barriers, (1.2 if barrier_type.startswith("up") else 0.9) * spot)
    sliders = [
        Slider("barrier", "Barrier B", barriers, barrier or usual),
        Slider("strike", "Strike K", strikes, strike or spot),
    ]
    stops = sliders[0].stops + sliders[1].stops
    low, high = (1 - 0.6 * reach) * min(stops), (1 + 0.6 * reach) * max(stops)
    grid = np.geomspace(low, high, 30)

    @cache
    def claim(barrier: float, strike: float, side: int, kind: str) -> dict[str, Any]:
        """The cut-off claim and its image, which a knock-in shares with its knock-out."""

        def payoff(final: Any) -> Any:
            return np.maximum(final - strike if kind == "call" else strike - final, 0)

        def H(final: Any) -> Any:
            return payoff(final) * (side * final > side * barrier)

        def V(level: Any, side: int = side) -> Any:
            K, B, *market = np.array([strike, barrier, expiry, vol, rate, dividend])
            return cut_off(kind, level, K, B, side, *market)

        def image(value: Any, level: Any) -> Any:
            return lp.image(value, barrier, vol, rate=rate, dividend=dividend)(level)

        mirrored = np.clip(barrier**2 / strike, low, high)
        corners = [strike, mirrored, 0.99999 * barrier, 1.00001 * barrier]
        finals, ends = np.union1d(grid[::2], [high, *corners]), np.array([low, strike, high])
        spots = np.sort([*grid, spot, barrier, strike])
        cut = V(spots)
        return {
            "payoff": (ends, payoff(ends)),
            "cut_payoff": (finals, H(finals)),
            "image_payoff": (finals, image(H, finals)),
            "vanilla": (spots, cut + V(spots, -side)),
            "cut": (spots, cut),
            "image": (spots, image(V, spots)),
            "formula": CUT_OFF[kind, side][int(strike >= barrier)],
            "barrier": barrier,
            "strike": strike,
        }

    def compute(barrier: float, strike: float, barrier_type: str, kind: str) -> dict[str, Any]:
        direction, knock = barrier_type.split("-")
        side = +1 if direction == "down" else -1
        frame = claim(barrier, strike, side, kind)
        spots, vanilla = frame["vanilla"]
        out = np.where(side * spots > side * barrier, frame["cut"][1] - frame["image"][1], 0)
        value = out if knock == "out" else vanilla - out
        remedy = "below" if direction == "down" else "above"
        touched = f"knocked {knock}: move B {remedy} {spot:g}"
        return frame | {
            "value": (spots, value),
            "plain": np.interp(spot, spots, vanilla),
            "price": np.interp(spot, spots, value),
            "state": "not yet touched" if side * spot > side * barrier else touched,
        }

    at_expiry = [
        Line("payoff", "vanilla", FLAT),
        Line("cut_payoff", "cut off", SECOND),
        Line("image_payoff", "image", IMAGE, may_leave=True),
        VLine("strike", "strike", STRIKE),
        VLine("barrier", "barrier", BARRIER),
    ]
    today = [
        Line("vanilla", look=FLAT),
        Line("cut", "cut off, V", SECOND),
        Line("image", "image, V*", IMAGE, may_leave=True),
        VLine("strike", look=STRIKE),
        VLine("barrier", look=BARRIER),
        Line("value", "contract"),
    ]
    # No contract is worth more than the call at the lowest strike, or the put at the highest.
    call = claim(spot, sliders[1].stops[0], +1, "call")
    put = claim(spot, sliders[1].stops[-1], +1, "put")
    top = 1.02 * max(each[key][1].max() for each in (call, put) for key in ("payoff", "vanilla"))
    return Explorer(
        "eight_barriers",
        compute,
        sliders=[
            *sliders,
            Choice("barrier_type", "Barrier", TYPES, barrier_type),
            Choice("kind", "Option", ["call", "put"], kind),
        ],
        panels=[
            Panel("Stock price at expiry", (low, high), "Payoff", (-top / 30, top), at_expiry),
            Panel("Spot S", (low, high), "Value today", (-top / 30, top), today),
        ],
        readouts=[
            Readout("formula", "Cut-off claim V"),
            Readout("plain", "Vanilla", ".4f"),
            Readout("price", "Contract", ".4f"),
            Readout("state", f"At S = {spot:g}"),
        ],
        description="A payoff that is cut off at the barrier, with its image on the other side. "
        "Their prices meet on the barrier. The knock-out is the gap between them, and the "
        "knock-in is the rest of the vanilla option.",
    )


@steerable
def hall_of_mirrors(
    *,
    spot: float = 100,
    strike: float | None = None,
    lower_barrier: float | None = None,
    upper_barrier: float | None = None,
    images: int = 1,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.05,
    dividend: float = 0,
) -> Explorer:
    """A double knock-out call, built up one image at a time, the nearest first."""
    K, L = strike or spot, lower_barrier or 0.8 * spot
    inner = max(spot, K)
    start = upper_barrier or nearest_stop(round_stops(spot, 1.5 * spot), 1.3 * spot)
    if not (spot > L and start > inner):
        raise ValueError(
            f"lower_barrier ({L:g}) must be below the spot ({spot:g}), and upper_barrier "
            f"({start:g}) above both the spot and the strike ({K:g})"
        )
    if images < 0 or images != int(images):
        raise ValueError(f"images must be a whole number, 0 or more, got {images!r}")
    gap, most = start - inner, max(int(images), 8)
    uppers = round_stops(inner + gap / 3, start + gap / 3, 16)
    alpha = lp.image_exponent(vol, rate=rate, dividend=dividend)
    # One row for each copy of the corridor: 0 is the real one, then −1, +1, −2, +2, ...
    copies = np.array(sorted(range(-most, most + 1), key=abs)[: most + 1])[:, None]
    mirrored, sign = copies % 2 == 1, (-1.0) ** copies

    @cache
    def terms(U: float, expiry: float) -> tuple[Any, ...]:
        """Each copy's payoff and price. A point that moves from a to b has the weight (b/a)^α."""

        def moved(level: Any, way: int) -> Any:
            reflected = L**2 / level * (U / L) ** (copies + 1)
            return np.where(mirrored, reflected, level * (U / L) ** (way * copies))

        ends = np.r_[L, np.linspace(max(K, L), U, 6), U]
        finals, paid = moved(ends, +1), np.r_[0, ends[1:-1] - K, 0]
        spots = np.union1d(np.linspace(L, U, 30), spot)
        starts = moved(spots, -1)
        values = between("call", starts, *np.array([K, L, U, expiry, vol, rate, dividend]))
        exact = lp.double_barrier_price(spots, K, L, U, expiry, vol, rate=rate, dividend=dividend)
        teeth, prices = sign * (finals / ends) ** alpha * paid, sign * (spots / starts) ** alpha
        return finals, teeth, spots, prices * values, exact

    def compute(images: int, upper_barrier: float, expiry: float) -> dict[str, Any]:
        finals, teeth, spots, prices, exact = terms(upper_barrier, expiry)
        total = prices[: images + 1].sum(axis=0)
        return {
            "contract": (finals[0], teeth[0]),
            "teeth": (finals[1 : images + 1], teeth[1 : images + 1]),
            "sums": (spots, total),
            "exact_curve": (spots, exact),
            "lower_barrier": L,
            "upper_barrier": upper_barrier,
            "zero": 0,
            "on_lower": total[0],
            "on_upper": total[-1],
            "sum": np.interp(spot, spots, total),
            "exact": np.interp(spot, spots, exact),
        }

    def plain_ticks(ax: Any) -> None:
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        ax.xaxis.set_major_formatter("{x:g}")
        ax.minorticks_off()

    at_expiry = [
        VLine("lower_barrier", "barriers", BARRIER),
        VLine("upper_barrier", look=BARRIER),
        Line("teeth", "images", IMAGE, may_leave=True),
        Line("contract", "contract"),
    ]
    today = [
        HLine("zero", look=GUIDE),
        VLine("lower_barrier", look=BARRIER),
        VLine("upper_barrier", look=BARRIER),
        Line("sums", "sum so far"),
        Line("exact_curve", "double knock-out", FLAT),
    ]
    ratio = max(uppers[-1], start) / L
    wide, top = (L * ratio**-4.1, L * ratio**5.1), 3 * (start - K)
    expiries = expiry * np.array([0.5, 1, 2, 3, 5])
    # Two images overshoot the most, so they set the bottom of the second panel.
    dips = [compute(2, U, time)["on_lower"] for U in (*uppers[::5], start) for time in expiries]
    bottom = min(1.2 * min(dips), -0.05 * compute(0, start, expiry)["sums"][1].max())
    scale: dict[str, Any] = {"xscale": "log", "decorate": plain_ticks}
    return Explorer(
        "hall_of_mirrors",
        compute,
        sliders=[
            Slider("images", "Images", np.arange(most + 1), images, only_stops=True),
            Slider("upper_barrier", "Upper barrier U", uppers, start),
            Slider("expiry", "Expiry (years)", expiries, expiry),
        ],
        panels=[
            Panel("Stock price at expiry", wide, "Payoff", (-top, top), at_expiry, **scale),
            Panel("Spot S", None, "Value today", (bottom, None), today),
        ],
        readouts=[
            Readout("on_lower", "Sum on L", ".4f"),
            Readout("on_upper", "Sum on U", ".4f"),
            Readout("sum", f"Sum at S = {spot:g}", ".4f"),
            Readout("exact", "Double knock-out", ".4f"),
        ],
        description="A sawtooth payoff. One tooth lies between the barriers, and its images stand "
        "on both sides with alternating signs. As they are added, the price of the whole settles "
        "on a hump that is zero at both barriers.",
    )

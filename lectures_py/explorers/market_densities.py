"""Densities from noisy quotes, by differences and by a fit, beside the true one."""

from functools import cache
from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.figures import (
    FLAT,
    GUIDE,
    SECOND,
    Dots,
    Explorer,
    HLine,
    Line,
    Panel,
    Readout,
    Slider,
)
from lectures_py.figures.densities import FURTHEST, OFFSET_LABEL, QUOTES, offsets, shade_spread

__all__ = ["differenced_quotes", "quote_smoothing"]

DENSITY = "Density (% per 100 points)"


def synthetic_chain(expiry: float, noise: float, seed: int) -> lp.Chain:
    """Quotes on the synthetic index, with the errors that this seed draws."""
    if seed < 0 or seed != int(seed):
        raise ValueError(f"seed must be a whole number, 0 or more, got {seed!r}")
    return lp.SyntheticIndex(expiry).chain(noise, int(seed))


@steerable
def differenced_quotes(
    *, noise: float = 1, width: int = 40, expiry: float = 0.25, seed: int = 0
) -> Explorer:
    """Second differences of the synthetic index's mids, whose errors are scaled by `noise`."""
    if noise < 0:
        raise ValueError(f"noise must be zero or more, got {noise!r}")
    if width not in range(20, 601, 20):
        raise ValueError(f"width must be 20, 40, … or 600, as strikes are 20 apart: got {width!r}")
    index, quotes = lp.SyntheticIndex(expiry), synthetic_chain(expiry, 1, seed).select()
    K = quotes.strikes[quotes.is_call]
    call_mids, put_mids = ((quotes.bids + quotes.asks) / 2).reshape(2, -1)
    calls, puts, true = index.price(K, "call"), index.price(K, "put"), 1e4 * index.pdf(K)
    # Each strike uses its out-of-the-money option. By parity, a put's error is also the call's.
    errors = np.where(index.forward > K, put_mids - puts, call_mids - calls)
    prices, near = np.minimum(calls, puts), abs(K - index.forward) < 300
    shown = abs(K - 3900) <= 1300 * (expiry / 0.25) ** 0.5 + 10

    def compute(noise: float, width: int) -> dict[str, Any]:
        mids, n = calls + noise * errors, int(width) // 20
        butterflies = mids[: -2 * n] - 2 * mids[n:-n] + mids[2 * n :]
        density = 1e4 * butterflies / width**2 / index.discount
        misses, drawn = (density - true[n:-n])[near[n:-n]], shown[n:-n]
        return {
            "prices": (K[shown], prices[shown]),
            "mids": (K[shown], (prices + noise * errors)[shown]),
            "true": (K[shown], true[shown]),
            "differenced": (K[n:-n][drawn], density[drawn]),
            "zero": 0,
            "price_error": noise * np.std(errors[near]),
            "density_error": np.sqrt(np.mean(misses**2)) / true.max(),
            "negative": np.sum(density < -1e-5),
        }

    quoted = [Line("prices", "true", GUIDE), Dots("mids", "quoted", QUOTES | {"markersize": 1.5})]
    densities = [
        HLine("zero", look=GUIDE),
        Line("differenced", "differenced", SECOND | {"linewidth": 1.2}),
        Line("true", "true", FLAT),
    ]
    return Explorer(
        "differenced_quotes",
        compute,
        sliders=[
            Slider("noise", "Quote errors (× the usual)", np.linspace(0, 1, 21), noise, ".2f"),
            Slider("width", "Width w (points)", np.arange(20, 201, 20), width, only_stops=True),
        ],
        panels=[
            Panel("Strike K", None, "Out-of-the-money price", None, quoted),
            Panel("Index at expiry", None, DENSITY, None, densities),
        ],
        readouts=[
            Readout("price_error", "Error of a price (points)", ".2f"),
            Readout("density_error", "Error of the density ÷ its peak", ".0%"),
            Readout("negative", "Negative butterflies", "d"),
        ],
        description="Quoted prices lie on the curve of true prices. Their second differences "
        "make a jagged line that swings above and below a smooth bell, and is often negative.",
    )


@cache
def fitted_frames(noise: float, powers: tuple[float, ...], expiry: float, seed: int) -> Any:
    """What to draw for each log₁₀ λ in `powers`, on one chain."""
    chain, levels = synthetic_chain(expiry, noise, seed), np.arange(500.0, 12_000, 10)
    levels = levels[abs(levels - 3900) <= 1300 * (expiry / 0.25) ** 0.5]
    true, frames = lp.SyntheticIndex(expiry).pdf(levels), {}
    automatic = np.log10(lp.fit_density(chain).smoothing)
    for power in powers:
        fit = lp.fit_density(chain, smoothing=10.0**power)
        density = fit.pdf(levels)
        frames[power] = {
            "true": (levels, 1e4 * true),
            "fitted": (levels, 1e4 * density),
            "offsets": offsets(fit),
            "inside": fit.share_inside,
            "peaks": fit.modes.size,
            "misplaced": abs(density - true).sum() * (levels[1] - levels[0]) / 2,
            "automatic": automatic,
        }
    return frames


@steerable
def quote_smoothing(
    *, smoothing: float = -7, noise: float = 4, expiry: float = 0.25, seed: int = 0
) -> Explorer:
    """The synthetic index's density, fitted with the weight 10^smoothing on roughness."""
    if abs(smoothing) > 10:
        raise ValueError(f"smoothing is log₁₀ λ, from -10 to 10: got {smoothing!r}")
    stops = np.linspace(-7, 3, 21)
    powers = Slider("smoothing", "Smoothing, log₁₀\xa0λ", stops, smoothing, ".1f", only_stops=True)
    noises = Slider("noise", "Quote errors (× the usual)", [1, 2, 4], noise, only_stops=True)
    # A fit takes too long to follow a slider, so all are made first.
    frames = {each: fitted_frames(each, tuple(powers.stops), expiry, seed) for each in noises.stops}

    def compute(smoothing: float, noise: float) -> dict[str, Any]:
        return dict(frames[noise][smoothing])

    curves = [Line("fitted", "fitted"), Line("true", "true", FLAT)]
    dots = [Dots("offsets", "quotes", QUOTES)]
    top = 1.05 * max(each["fitted"][1].max() for row in frames.values() for each in row.values())
    reach = (-FURTHEST - 0.2, FURTHEST + 0.2)
    return Explorer(
        "quote_smoothing",
        compute,
        sliders=[powers, noises],
        panels=[
            Panel("Index at expiry", None, DENSITY, (0, top), curves),
            Panel("Strike K", None, OFFSET_LABEL, reach, dots, decorate=shade_spread),
        ],
        readouts=[
            Readout("inside", "Inside the spread", ".0%"),
            Readout("peaks", "Peaks", "d"),
            Readout("misplaced", "Probability misplaced", ".1%"),
            Readout("automatic", "Automatic log₁₀ λ", ".1f"),
        ],
        description="A fitted density over the true one, and each quote's place in its spread. "
        "With almost no smoothing, the fitted density has several false peaks.",
    )

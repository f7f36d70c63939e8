"""Heston barrier prices from QuantLib's finite differences."""

import QuantLib as ql


def quantlib_heston_barrier(
    spot, strike, barrier, expiry, *, barrier_type, grid, rebate=0, kind="call", **market
):
    """`grid` counts times, spots and variances. The expiry is rounded to a day in 360."""
    today, days = ql.Settings.instance().evaluationDate, ql.Actual360()
    curves = [
        ql.YieldTermStructureHandle(ql.FlatForward(today, market.get(name, 0), days))
        for name in ("rate", "dividend")
    ]
    model = [market[name] for name in ("v0", "kappa", "theta", "vol_of_vol", "rho")]
    process = ql.HestonProcess(*curves, ql.QuoteHandle(ql.SimpleQuote(spot)), *model)
    option = ql.BarrierOption(
        getattr(ql.Barrier, barrier_type.title().replace("-", "")),
        barrier,
        rebate,
        ql.PlainVanillaPayoff(getattr(ql.Option, kind.title()), strike),
        ql.EuropeanExercise(today + round(expiry * 360)),
    )
    option.setPricingEngine(ql.FdHestonBarrierEngine(ql.HestonModel(process), *grid))
    return option.NPV()

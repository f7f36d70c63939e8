"""How soon a Heston barrier price is within 0.1%, against QuantLib's engine in the same run."""

import sys
import time
from pathlib import Path

import numpy as np

import lectures_py as lp
from lectures_py.pricing.numerics.heston_barrier import heston_barrier_price

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from heston_references import quantlib_heston_barrier  # noqa: E402

MODEL = dict(v0=0.04, kappa=1.5, theta=0.04, vol_of_vol=0.5, rho=-0.7)
CALL = dict(spot=100, strike=100, barrier=120, expiry=1, barrier_type="up-out", rate=0.05) | MODEL
GRIDS = [(50 * n, 100 * n, 25 * n) for n in (1, 2, 4)]  # times, spots and variances
ARRAYS = {
    "spot": np.linspace(80, 119, 200),
    "strike": np.linspace(80, 119, 200),
    "barrier": np.linspace(105, 150, 20),
}


def timed(pricer, repeats=1, **changes):
    """The price, and the least processor time that it took."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        price = pricer(**CALL | changes)
        seconds.append(time.process_time() - start)
    return price, min(seconds)


if __name__ == "__main__":
    converged = heston_barrier_price(**CALL, points=184)
    runs = {"lectures_py": timed(heston_barrier_price, 5)}
    runs |= {f"QuantLib {grid}": timed(quantlib_heston_barrier, grid=grid) for grid in GRIDS}
    prices, seconds = np.array(list(runs.values())).T
    print(f"\nAn up-and-out call in Heston's model, which converges to {converged:.5f}")
    columns = {
        "engine": list(runs),
        "price": prices,
        "error": prices / converged - 1,
        "seconds": seconds,
        "theirs / ours": seconds / seconds[0],
    }
    print(lp.format_table(columns, ["", ".5f", ".3%", ".3f", ".0f"]))
    if abs(prices[-1] / converged - 1) > 1e-3:
        print("QuantLib's finest grid is not yet within 0.1%, so its ratio is a lower bound")
    for name, values in ARRAYS.items():
        together = timed(heston_barrier_price, 3, **{name: values})[1]
        print(f"{len(values)} {name}s at once take as long as {together / seconds[0]:.1f} prices")

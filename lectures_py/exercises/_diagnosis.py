"""Work out what is wrong with a numeric answer, without giving the right one away.

The site's answers.js takes the same steps, with these words and numbers.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from lectures_py.pricing._inputs import Array

NEAR_SHARE = 0.05  # of the answer, which takes in any rounding to two digits
JUST_OUT = 1.5  # tolerances, which are near whatever their share
SLACK = 1 + 1e-9  # 0.11 - 0.1 exceeds 0.01 as a float
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
FACTORS = {
    -1: "has the wrong sign",
    100: "is 100 times too large: give a decimal, not a percentage",
    0.01: "is 100 times too small: check the unit that is asked for",
}
SAYS = {
    "nan": "That is NaN: look for 0/0, an overflow, or the logarithm of a negative number.",
    "infinite": "That is infinite: look for a division by zero, or an overflow.",
    "count": "Numbers asked for: {wanted}. Numbers given: {given}.",
    "too_many": "Not checked: give only what is asked for. {count}",
    "order": "The numbers are right, but their order is not.",
    "only": "That {fault}.",
    "each": "Each number {fault}.",
    "nth": "The {nth} {fault}.",
    "fits": "is right",
    "near": "is close: check your steps and your rounding",
    "rounded": "is close: give more digits",
    "or_slip": "That {fault}.\nA common mistake gives the same number. {slip}",
    "wrong": "is wrong",
}


def as_numbers(answer: Any) -> Array | None:
    """An answer as a flat array, or None if it is not numeric."""
    try:
        return None if np.iscomplexobj(answer) else np.asarray(answer, dtype=float).ravel()
    except (TypeError, ValueError):
        return None


def matches(given: Array, wanted: Any, tolerance: float) -> bool:
    """Whether there are as many numbers as are wanted, and each is within the tolerance."""
    return given.size == np.size(wanted) and bool(_close(given, np.ravel(wanted), tolerance).all())


def diagnose(
    given: Array, expected: Any, tolerance: float, slips: Iterable[tuple[Any, str]]
) -> str:
    """Name the likely mistake in a sentence, or return "" if none fits.

    `slips` pairs the value that each of the exercise's usual mistakes gives with what to say.
    """
    wanted = np.ravel(expected)
    if np.isnan(given).any():
        return SAYS["nan"]
    if np.isinf(given).any():
        return SAYS["infinite"]
    for value, says in slips:
        if matches(given, value, tolerance):
            if given.size == wanted.size == 1 and (
                _is_rounded(given[0], wanted[0], tolerance)
                or matches(given, wanted, JUST_OUT * tolerance)
            ):
                fault = _fault(given[0], wanted[0], tolerance)
                return SAYS["or_slip"].format(fault=fault, slip=says)
            return says
    if given.size != wanted.size:
        return SAYS["count"].format(wanted=wanted.size, given=given.size)
    if matches(np.sort(given), np.sort(wanted), tolerance):
        return SAYS["order"]
    faults = [_fault(*pair, tolerance) for pair in zip(given, wanted, strict=True)]
    if set(faults) == {SAYS["wrong"]}:
        return ""
    if len(set(faults)) == 1:
        return SAYS["only" if len(faults) == 1 else "each"].format(fault=faults[0])
    if len(faults) > len(ORDINALS):
        return ""
    pairs = zip(ORDINALS, faults, strict=False)
    return " ".join(SAYS["nth"].format(nth=nth, fault=fault) for nth, fault in pairs)


def _fault(given: float, wanted: float, tolerance: float) -> str:
    if _close(given, wanted, tolerance):
        return SAYS["fits"]
    for factor, fault in FACTORS.items():
        if _close(given / factor, wanted, tolerance) and abs(wanted) > tolerance:
            return fault
    if _is_rounded(given, wanted, tolerance):
        return SAYS["rounded"]
    near = max(NEAR_SHARE * abs(wanted), JUST_OUT * tolerance)
    return SAYS["near" if _close(given, wanted, near) else "wrong"]


def _is_rounded(given: float, wanted: float, tolerance: float) -> bool:
    """Whether `given` is `wanted` rounded or cut short, with a digit kept: 0.004 for 0.0035."""
    digits, power = f"{abs(given):.11e}".split("e")
    unit = 10.0 ** (int(power) - len(digits[2:].rstrip("0")))  # of the last digit that is not 0
    is_cut = given * wanted > 0 and 0 < abs(wanted) - abs(given) < unit / SLACK
    is_short = 2 * tolerance * SLACK < unit <= min(1, abs(wanted))
    return is_short and (is_cut or _close(given, wanted, unit / 2))


def _close(given: Any, wanted: Any, tolerance: float) -> Any:
    return abs(given - wanted) <= tolerance * SLACK

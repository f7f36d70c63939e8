"""Say whether an answer is right, and what is wrong if it is not, but never show the answer."""

import copy
import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lectures_py.exercises._diagnosis import SAYS, as_numbers, diagnose, matches

RIGHT, NOT_YET, UNANSWERED = "Right.", "Not yet.", "No answer yet."
HINT = "Hint: {hint}"


class Slip(NamedTuple):
    """A usual mistake. `gives` computes it, from a case if there is one, and `says` names it."""

    gives: Callable[..., Any]
    says: str


@dataclass(frozen=True)
class Number:
    """An exercise whose answer is a number, or a few in order.

    Parameters
    ----------
    label : str
        The exercise's label in its chapter.
    asks : str
        What to give, with its unit and precision. If it says "in per cent" or "in volatility
        points", the site reads 38.1% as 38.1. Otherwise it reads 0.381.
    expected : callable
        Computes the answer.
    tolerance : float
        The absolute error allowed: from a half to one unit of the precision asked.
    hint : str
    slips : list of Slip
    also : list of callable
        Other right answers, such as a longer list that the exercise's wording invites.
    replaces : str
        The label of a released question whose exercise now uses this one.
    """

    label: str
    asks: str
    expected: Callable[[], Any]
    tolerance: float
    hint: str
    _: KW_ONLY
    slips: Sequence[Slip] = ()
    also: Sequence[Callable[[], Any]] = ()
    replaces: str = ""

    def starter(self) -> str:
        """The answer cell that a student begins with."""
        return f'# Replace the dots with {self.asks}.\nanswer = ...\ncheck("{self.label}", answer)'

    def verdict(self, answer: Any) -> str:
        """Judge an answer."""
        if answer is ... or answer is None:
            return UNANSWERED
        if (given := as_numbers(answer)) is None:
            return f"Not yet: the answer is numeric, and this is a {type(answer).__name__}."
        right = [self.expected(), *(other() for other in self.also)]
        if any(matches(given, each, self.tolerance) for each in right):
            return RIGHT
        expected = next((each for each in right if np.size(each) == given.size), right[0])
        slips = ((slip.gives(), slip.says) for slip in self.slips)
        finding = diagnose(given, expected, self.tolerance, slips)
        if given.size > np.size(expected):  # a hint would suggest that the method is wrong
            return SAYS["too_many"].format(count=finding)
        return _not_yet(finding, hint=self.hint)


@dataclass(frozen=True)
class Function:
    """An exercise whose answer is a function, tried against `reference` on each of `cases`.

    `signature` reads like "digital_put(spot, strike)", and each case is a tuple of its arguments.
    The other fields are those of `Number`.
    """

    label: str
    signature: str
    reference: Callable[..., Any]
    cases: Sequence[tuple[Any, ...]]
    tolerance: float
    hint: str
    _: KW_ONLY
    slips: Sequence[Slip] = ()
    replaces: str = ""

    def starter(self) -> str:
        """The answer cell that a student begins with."""
        name, precision = (
            self.signature.partition("(")[0],
            np.format_float_positional(self.tolerance, trim="-"),
        )
        return (
            f"def {self.signature}:\n    return ...  # to within {precision}\n\n\n"
            f'check("{self.label}", {name})'
        )

    def verdict(self, answer: Any) -> str:
        """Judge an answer."""
        if answer is ... or answer is None:
            return UNANSWERED
        if not callable(answer):
            return f"Not yet: pass the function {self.signature} itself, without calling it."
        verdicts = (self._verdict_on(answer, case) for case in self.cases)
        return next((verdict for verdict in verdicts if verdict != RIGHT), RIGHT)

    def _verdict_on(self, answer: Callable[..., Any], case: tuple[Any, ...]) -> str:
        name, _, names = self.signature.removesuffix(")").partition("(")
        pairs = zip(names.split(", "), case, strict=True)
        call = f"{name}({', '.join(f'{name}={_shown(value)}' for name, value in pairs)})"
        try:
            value = answer(*copy.deepcopy(case))  # so that it cannot spoil the case for next time
        except Exception as error:
            return f"Not yet: {call} raised {error!r}."
        if value is ...:
            return UNANSWERED
        if value is None:
            return f"Not yet: {call} returned None. Does it end with `return`?"
        if (given := as_numbers(value)) is None:
            return f"Not yet: {call} returned a {type(value).__name__}, and not a number."
        if matches(given, expected := self.reference(*case), self.tolerance):
            return RIGHT
        slips = ((slip.gives(*case), slip.says) for slip in self.slips)
        returned = f"{call} returned {_shown(given[0] if given.size == 1 else given)}."
        return _not_yet(returned, diagnose(given, expected, self.tolerance, slips), hint=self.hint)


def check(label: str, answer: Any) -> None:
    """Print whether `answer`, a number or a function, solves the exercise with this label."""
    if label not in questions():
        raise ValueError(f"label must be that of an exercise with a self-check, got {label!r}")
    print(questions()[label].verdict(answer))


@cache
def questions() -> dict[str, Number | Function]:
    """Every chapter's `QUESTIONS`, keyed by label."""
    found = pkgutil.iter_modules([str(Path(__file__).parent)])
    modules = [importlib.import_module(f"{__package__}.{module.name}") for module in found]
    return {each.label: each for module in modules for each in getattr(module, "QUESTIONS", ())}


def question_of(exercise: str) -> Number | Function | None:
    """The question that an exercise's answer cell asks, if it has one."""
    newer = (each for each in questions().values() if each.replaces == exercise)
    return next(newer, questions().get(exercise))


def _not_yet(*findings: str, hint: str) -> str:
    return " ".join(filter(None, [NOT_YET, *findings])) + "\n" + HINT.format(hint=hint)


def _shown(value: Any) -> str:
    if callable(value):
        return getattr(value, "__name__", "a function")
    if np.ndim(value):
        return f"[{', '.join(map(_shown, value[:8]))}{', ...' * (len(value) > 8)}]"
    return str(value) if isinstance(value, str | np.datetime64) else f"{value:.7g}"

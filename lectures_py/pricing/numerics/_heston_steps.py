"""Step Heston's equation, ∂V/∂τ = AV, from expiry to today.

A does not depend on time, so one factorisation serves every step, and nothing has to be
split by direction: that would cost accuracy when the correlation is strong.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import scipy  # which loads scipy.sparse at its first use
from scipy.special import eval_laguerre

from lectures_py.pricing._inputs import Array
from lectures_py.pricing.numerics._heston_batches import Batch
from lectures_py.pricing.numerics._heston_grid import Axis

Term: TypeAlias = tuple[Any, Array, Array]  # a coefficient, and matrices along x and along v

POINTS_PER_STEP = 6
# With W = (1 − hA/4)⁻¹, Laguerre's generating function gives exp(hA) = W Σ Lₖ(4) (1 − W)ᵏ.
# Five terms are of fourth order in h, and damp a payoff's kinks and jumps.
LAGUERRE = eval_laguerre(np.arange(5), 4.0)


def values_today(
    equation: list[Term], final: Array, x: Axis, v: Axis, batch: Batch, side: int, column: Any
) -> tuple[Array, Array]:
    """Return each contract's value for its own `column` of final values, and for the last."""
    nx, nv = len(x.nodes), len(v.nodes)
    steps = nx // POINTS_PER_STEP
    step = stepper(equation, batch.market.T / steps)

    def march(values: Array, transposed: bool) -> Array:
        for _ in range(steps):
            values = step(values, transposed)
        return values

    places, row = np.unique(batch.distances(side)[0] + 1j * batch.v0, return_inverse=True)
    reading = interpolation(x, v, places.real, places.imag)
    needed = np.append(final[:, :-1].any(axis=0), batch.rebate.any())
    table = np.zeros((len(places), len(needed)))
    if len(places) < needed.sum():
        # Carry each starting point forwards instead: its state prices then value every payoff.
        state_prices = march(reading.T.toarray(), transposed=True)
        table = state_prices.reshape(nx, nv, -1).sum(axis=1).T @ final
    elif needed.any():
        table[:, needed] = reading @ march(final[:, needed].repeat(nv, axis=0), transposed=False)
    return table[row, column], table[row, -1]


def stepper(equation: list[Term], years: float) -> Callable[[Array, bool], Array]:
    """Return the function that takes values one step back or, transposed, state prices forwards."""
    implicit = _implicit_step(equation, years / 4)

    def step(values: Array, transposed: bool) -> Array:
        term = values = implicit(values, transposed)
        for weight in LAGUERRE[1:]:
            term = term - implicit(term, transposed)
            values = values + weight * term
        return values

    return step


def interpolation(x: Axis, v: Axis, distances: Array, variances: Array) -> Any:
    """The sparse matrix that takes values at the nodes to values at these places."""
    nx, nv, across = len(x.nodes), len(v.nodes), v.weights(variances)
    nodes, weights = zip(
        *((i * nv + j, a * b) for i, a in x.weights(distances) for j, b in across), strict=True
    )
    rows = np.tile(np.arange(len(distances)), len(nodes))
    entries = np.ravel(weights), (rows, np.ravel(nodes))
    return scipy.sparse.csr_matrix(entries, shape=(len(distances), nx * nv))


def _implicit_step(equation: list[Term], h: float) -> Callable[[Array, bool], Array]:
    """Return the function that multiplies by (1 − hA)⁻¹, or by its transpose."""
    nx, nv = len(equation[0][1]), len(equation[0][2])
    stencil = np.zeros((5, 5, nx, nv))
    for coefficient, along_x, along_v in equation:
        stencil -= h * coefficient * _bands(along_x)[:, None, :, None] * _bands(along_v)[:, None]
    stencil[:, :, 0] = 0  # values on the barrier stay as they are
    stencil[2, 2] += 1

    # Cells differ hugely in size. Rows of equal size keep the elimination from losing digits.
    scale = 1 / np.abs(stencil).max(axis=(0, 1))
    below, inverse, above = _blocks(stencil * scale)
    for n in range(len(inverse)):
        inverse[n] = np.linalg.inv(inverse[n] - below[n] @ above[n - 1] if n else inverse[n])
        below[n], above[n] = inverse[n] @ below[n], inverse[n] @ above[n]
    inverse *= scale.reshape(-1, 1, 2 * nv)

    def implicit(values: Array, transposed: bool) -> Array:
        blocks = values.reshape(len(inverse), 2 * nv, -1)
        if transposed:
            blocks = blocks.copy()
            _sweep(blocks, above[:-1].swapaxes(1, 2), below[1:].swapaxes(1, 2))
            blocks = inverse.swapaxes(1, 2) @ blocks
        else:
            blocks = inverse @ blocks
            _sweep(blocks, below[1:], above[:-1])
        return blocks.reshape(values.shape)

    return implicit


def _sweep(blocks: Array, forwards: Array, backwards: Array) -> None:
    """Substitute down a block-tridiagonal system and back up it, in place."""
    rows = list(blocks)
    for matrix, known, row in zip(forwards, rows[:-1], rows[1:], strict=True):
        row -= matrix.dot(known)
    for matrix, known, row in zip(backwards[::-1], rows[:0:-1], rows[-2::-1], strict=True):
        row -= matrix.dot(known)


def _blocks(stencil: Array) -> Array:
    """Take the lines of constant x in pairs: the matrix is then three diagonals of blocks."""
    nx, nv = stencil.shape[2:]
    blocks = np.zeros((3, nx // 2, 2, nv, 2, nv))
    i, j, line, across = np.ogrid[:5, :5, :nx, :nv]
    diagonal, other = np.divmod(line % 2 + i, 2)
    blocks[diagonal, line // 2, line % 2, across, other, (across + j - 2) % nv] = stencil
    return blocks.reshape(3, nx // 2, 2 * nv, 2 * nv)


def _bands(matrix: Array) -> Array:
    """The five middle diagonals, with a column for each row of the matrix."""
    rows = np.arange(len(matrix))
    return matrix[rows, (rows + np.arange(-2, 3)[:, None]) % len(matrix)]

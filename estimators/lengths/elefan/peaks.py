"""Restructuring: counts become scores that are positive on peaks and negative in troughs (Pauly and David 1981)."""

from dataclasses import dataclass

import numpy as np

from estimators.result import Floats, Indices


@dataclass(frozen=True)
class Peaks:
    """Each array has a row for each sample, and an empty class added at either end for curves that miss them all."""

    value: Floats
    number: Indices  # of the peak that the class belongs to, from 1; otherwise 0
    height: Floats  # the maximum of each peak, by its number

    @classmethod
    def of(cls, count: Floats, window: int) -> "Peaks":
        value = np.zeros((count.shape[0], count.shape[1] + 2))
        value[:, 1:-1] = restructured(count, window)
        positive = value > 0
        begins = positive & ~np.roll(positive, 1, axis=1)
        number = np.where(positive, np.cumsum(begins, dtype=np.intp).reshape(value.shape), 0)
        height = np.zeros(number.max() + 1)
        np.maximum.at(height, number, value)
        return cls(value, number, height)

    @property
    def available(self) -> float:
        """ASP, the available sum of peaks."""
        return float(self.height.sum())


def restructured(count: Floats, window: int) -> Floats:
    """Each sample, between its first and last class with fish. The other classes score 0."""
    filled, at = count > 0, np.arange(count.shape[1])
    first = filled.argmax(axis=1)[:, None]
    last = at[-1] - filled[:, ::-1].argmax(axis=1)[:, None]
    inside = (at >= first) & (at <= last)

    ratio = np.divide(count * window, _moving_sum(count, window), out=np.zeros(count.shape), where=filled)
    mean_ratio = ratio.sum(axis=1, keepdims=True) / (last - first + 1)
    value = np.where(inside, ratio / mean_ratio - 1, 0.0)
    value[np.abs(value) < 1e-12] = 0  # rounding must not make a peak

    empty_neighbours = window - _moving_sum(filled.astype(float), window)
    value = np.where(value > 0, value / 2**empty_neighbours, value)
    value[(at == last) & (value < 0)] = 0
    value[(at == last - 1) & (value < 0)] /= 2

    gains = np.maximum(value, 0).sum(axis=1, keepdims=True)
    losses = -np.minimum(value, 0).sum(axis=1, keepdims=True)
    value[value == -1] = 0
    balance = np.divide(gains, losses, out=np.zeros(gains.shape), where=losses > 0)
    return np.where(value < 0, value * balance, value)


def _moving_sum(values: Floats, window: int) -> Floats:
    classes, half = values.shape[1], window // 2
    padded, total = np.zeros((len(values), classes + 2 * half)), np.zeros(values.shape)
    padded[:, half : half + classes] = values
    for shift in range(window):
        total += padded[:, shift : shift + classes]
    return total

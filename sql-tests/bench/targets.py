"""Targets: how a row's figures are boiled down to one number, and what that number should be."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

Figures = Mapping[str, float]
"""By label: a contender's seconds per operation, or a gauge's reading."""

OURS = "algt"
"""The label of the contender that the comparisons are about."""

LINEAR_SLACK = 2
"""How much the cost per unit may rise, as caches run out, for growth still to count as linear."""

SUBQUADRATIC_EXPONENT = 1.8
"""Far enough under 2 that noise cannot pass a quadratic algorithm."""


@dataclass(frozen=True)
class Target:
    measure: Callable[[Figures], float]
    wording: str  # with {} where the measure goes
    at_least: float | None = None
    at_most: float | None = None

    def is_met(self, value: float) -> bool | None:
        """None for a measure that is only reported."""
        if self.at_least is not None:
            return value >= self.at_least
        if self.at_most is not None:
            return value <= self.at_most
        return None


def faster(peer: str, factor: float | None = None) -> Target:
    return Target(lambda f: f[peer] / f[OURS], f"{{}}x as fast as {peer}", at_least=factor)


def within(peer: str, factor: float | None = None) -> Target:
    return Target(lambda f: f[OURS] / f[peer], f"{{}}x the time of {peer}", at_most=factor)


def linear(sizes: Mapping[str, int], cost: str) -> Target:
    """The cost per unit of size at the largest size, against the best at any smaller one."""
    *smaller, largest = sorted(sizes, key=lambda label: sizes[label])

    def rise(figures: Figures) -> float:
        best = min(figures[label] / sizes[label] for label in smaller)
        return figures[largest] / sizes[largest] / best

    return Target(rise, f"{{}}x the {cost} at the largest size", at_most=LINEAR_SLACK)


def subquadratic(sizes: Mapping[str, int]) -> Target:
    """The exponent of the power law through the times at two sizes."""
    small, large = sizes

    def exponent(figures: Figures) -> float:
        return math.log(figures[large] / figures[small], sizes[large] / sizes[small])

    return Target(exponent, "time grows as size^{}", at_most=SUBQUADRATIC_EXPONENT)

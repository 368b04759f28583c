"""Compiles models to Polars expressions over indicator columns."""

from functools import reduce
from itertools import pairwise
from operator import add

import polars as pl

from forewarn.scoring.model import Model, Term


def term_points(term: Term) -> pl.Expr:
    value = pl.col(term.indicator)
    if term.weight is not None:
        points = value * (term.weight * term.scale)
    else:
        corners = list(zip(term.knots or [], term.points or [], strict=True))
        # A broken line is a sum of ramps, each rising between two knots and level outside them.
        ramps = [
            (value.clip(left, right) - left) * ((right_points - left_points) / (right - left))
            for (left, left_points), (right, right_points) in pairwise(corners)
        ]
        points = reduce(add, ramps) + corners[0][1]
    return points if term.if_unknown is None else points.fill_null(term.if_unknown)


def model_score(model: Model) -> pl.Expr:
    """Finite or null. Plain addition keeps a null term null; a horizontal sum would skip it."""
    score: pl.Expr = reduce(add, map(term_points, model.terms)) + model.constant
    return pl.when(score.is_finite()).then(score)

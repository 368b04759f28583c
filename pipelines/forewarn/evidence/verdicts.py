"""What a model said about each labelled statement that it could score, beside what happened.

Verdicts are frames of row, company, has_failed, risk (higher is riskier), is_at_risk and level, with probability for a
scorecard. After repeated cross-validation a statement has one verdict for each repeat.
"""

import math

import polars as pl

from forewarn.scoring.model import Model

LEVELS = ["high", "watch", "low"]
_OUTCOME = ["row", "company", "has_failed"]


def log_odds(rate: float) -> float:
    return math.log(rate / (1 - rate))


def model_verdicts(
    outcomes: pl.DataFrame, scores: pl.Series, model: Model, base_rate: float | None = None
) -> pl.DataFrame:
    score = pl.col("score")

    def is_past(threshold: float) -> pl.Expr:
        return (score <= threshold) != model.is_higher_riskier

    distress_edge, safe_edge = model.zone_edges
    columns = {
        "risk": score if model.is_higher_riskier else -score,
        "is_at_risk": is_past(model.cut_off),
        "level": _level(is_past(distress_edge), is_past(safe_edge)),
    }
    if model.sample_rate and model.is_higher_riskier:
        shift = log_odds(base_rate) - log_odds(model.sample_rate) if base_rate else 0.0
        columns["probability"] = 1 / (1 + (-score - shift).exp())
    return outcomes.with_columns(score=scores).drop_nulls("score").select(*_OUTCOME, **columns)


def vote_verdicts(outcomes: pl.DataFrame, risk_flags: pl.DataFrame) -> pl.DataFrame:
    """The share of models at risk, where three or more vote, before statutory flags raise any level."""
    share = pl.col("models_at_risk") / pl.col("models_voting")
    return (
        outcomes.hstack(risk_flags.select("models_at_risk", "models_voting"))
        .filter(pl.col("models_voting") >= 3)
        .select(*_OUTCOME, risk=share, is_at_risk=share >= 0.5, level=_level(share >= 0.5, share >= 0.25))
    )


def _level(is_high: pl.Expr, is_watched: pl.Expr) -> pl.Expr:
    high, watch, low = (pl.lit(level, pl.Enum(LEVELS)) for level in LEVELS)
    return pl.when(is_high).then(high).when(is_watched).then(watch).otherwise(low)

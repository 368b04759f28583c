"""What a model said about each labelled statement that it could score, beside what happened.

Verdicts are frames of row, company, has_failed, risk (higher is riskier), is_at_risk and level, with probability for a
scorecard. After repeated cross-validation a statement has one verdict for each repeat.
"""

import polars as pl

from forewarn.scoring.model import Model
from forewarn.scoring.probability import probability
from forewarn.scoring.verdicts import is_at_risk, zone

LEVELS = ["high", "watch", "low"]
_OUTCOME = ["row", "company", "has_failed"]


def model_verdicts(
    outcomes: pl.DataFrame, scores: pl.Series, model: Model, base_rate: float | None = None
) -> pl.DataFrame:
    score = pl.col("score")
    its_zone = zone(model, "score")
    columns = {
        "risk": score if model.is_higher_riskier else -score,
        "is_at_risk": is_at_risk(model, "score"),
        "level": _level(its_zone == "distress", its_zone == "grey"),
    }
    if model.sample_rate and model.is_higher_riskier:
        columns["probability"] = probability(model, score, base_rate)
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

"""A company's scores, term by term, from the definitions that the warehouse itself holds."""

import polars as pl

from forewarn.derive.statements import KEY
from forewarn.engine import Database
from forewarn.scoring.expressions import term_points
from forewarn.scoring.model import Model


def published_models(db: Database) -> dict[str, Model]:
    rows = db.execute("select model, definition from models order by position").fetchall()
    return {name: Model.model_validate_json(definition) for name, definition in rows}


def term_contributions(indicators: pl.DataFrame, models: dict[str, Model]) -> pl.DataFrame:
    """A row per row of `indicators`, model and term. The model's constant plus its terms' `points` is its score."""
    terms = [
        (name, position, term) for name, model in models.items() for position, term in enumerate(model.terms, start=1)
    ]
    described = pl.DataFrame(
        [
            (str(number), name, place, term.indicator, term.weight, term.scale)
            for number, (name, place, term) in enumerate(terms)
        ],
        schema={
            "term": pl.String,
            "model": pl.String,
            "position": pl.Int32,
            "indicator": pl.String,
            "weight": pl.Float64,
            "scale": pl.Float64,
        },
        orient="row",
    )
    figures = [
        pl.struct(value=pl.col(term.indicator), points=term_points(term)).alias(str(number))
        for number, (_, _, term) in enumerate(terms)
    ]
    long = indicators.select(*KEY, *figures).unpivot(index=KEY, variable_name="term", value_name="figures")
    return described.join(long, on="term", maintain_order="left_right").unnest("figures").drop("term")

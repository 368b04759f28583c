"""Scores every model for every period in one pass, into a wide sheet with a column per model."""

from dataclasses import dataclass

import polars as pl

from forewarn.derive.statements import KEY
from forewarn.engine import Database, fetch, quote_name
from forewarn.scoring.catalogue import Catalogue
from forewarn.scoring.expressions import model_score
from forewarn.scoring.notes import conditions_of, write_notes


@dataclass(frozen=True)
class Scored:
    indicators: pl.DataFrame  # those that the models use, in the sheet's order
    sheet: pl.DataFrame  # the key, notes_id, and a column per model
    notes: pl.DataFrame


def score_indicators(db: Database, catalogue: Catalogue) -> Scored:
    used = list(dict.fromkeys(term.indicator for model in catalogue.models.values() for term in model.terms))
    conditions = conditions_of(catalogue)
    columns = [*KEY, *map(quote_name, used), *(f"({text}) is true as {quote_name(text)}" for text in conditions)]
    indicators = fetch(db, f"select {', '.join(columns)} from indicators")

    # A lazy plan works out only once the terms that models share.
    formulas = [model_score(model).alias(name) for name, model in catalogue.models.items()]
    scores = indicators.lazy().select(formulas).collect()
    facts = indicators.select(*conditions, pl.col(used).is_null().name.prefix("unknown:")).hstack(
        scores.select(pl.all().is_null().name.prefix("unscored:"))
    )
    notes_id, notes = write_notes(db, catalogue, facts)
    sheet = indicators.select(KEY).with_columns(notes_id=notes_id).hstack(scores)
    return Scored(indicators.select(used), sheet, notes)

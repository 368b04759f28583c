"""Scores every model for every period in one pass, into a wide sheet with a column per model."""

from dataclasses import dataclass

import polars as pl

from forewarn.derive.statements import KEY
from forewarn.engine import Database, fetch, quote_name
from forewarn.scoring.catalogue import Catalogue
from forewarn.scoring.notes import write_notes


@dataclass(frozen=True)
class Scored:
    indicators: pl.DataFrame  # those that the models use, in the sheet's order
    sheet: pl.DataFrame  # the key, notes_id, and a column per model
    notes: pl.DataFrame


def score_indicators(db: Database, catalogue: Catalogue) -> Scored:
    used = list(dict.fromkeys(term.indicator for model in catalogue.models.values() for term in model.terms))
    conditions = catalogue.note_rules.conditions
    columns = [*KEY, *map(quote_name, used), *(f"({text}) is true as {quote_name(text)}" for text in conditions)]
    indicators = fetch(db, f"select {', '.join(columns)} from indicators")

    # A lazy plan works out only once the terms that models share.
    scores = indicators.lazy().select(catalogue.expressions).collect()
    facts = (
        indicators[conditions]
        .hstack([indicators[name].is_null().alias(f"unknown:{name}") for name in used])
        .hstack([column.is_null().alias(f"unscored:{column.name}") for column in scores])
    )
    notes_id, notes = write_notes(db, catalogue.note_rules, facts)
    sheet = indicators[KEY].with_columns(notes_id=notes_id).hstack(scores)
    return Scored(indicators[used], sheet, notes)

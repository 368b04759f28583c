"""The views that turn the wide sheet of scores into rows, zones and votes. Their columns follow the catalogue."""

import polars as pl

from forewarn.engine import Database, define_view, quote_name, quote_text
from forewarn.scoring.catalogue import Catalogue


def models_table(catalogue: Catalogue) -> pl.DataFrame:
    rows = [
        {
            "model": name,
            "position": position,
            **model.model_dump(include={"name", "source", "status", "caveat", "votes", "cut_off", "is_higher_riskier"}),
            "grey_low": model.grey_zone and model.grey_zone[0],
            "grey_high": model.grey_zone and model.grey_zone[1],
            "distress_edge": model.zone_edges[0],
            "safe_edge": model.zone_edges[1],
            "is_scorecard": model.sample_rate is not None,
            "formula": model.formula,
            "definition": model.model_dump_json(exclude_defaults=True),
            "definition_hash": catalogue.digest(name),
        }
        for position, (name, model) in enumerate(catalogue.models.items(), start=1)
    ]
    numbers = ["cut_off", "grey_low", "grey_high", "distress_edge", "safe_edge"]
    return pl.DataFrame(rows, schema_overrides={"position": pl.Int32, **dict.fromkeys(numbers, pl.Float64)})


def define_scores(db: Database, catalogue: Catalogue) -> None:
    """Needs `internal.score_sheet`, `internal.score_notes` and `models`."""
    # With a branch per model, a query about one model reads one column.
    branches = [
        f"select company_id, scope, period_end, notes_id, {quote_text(name)} as model, {quote_name(name)} as score "
        "from internal.score_sheet"
        for name in catalogue.models
    ]
    db.execute("create view internal.score_rows as " + " union all ".join(branches))
    define_view(db, "marts/scores", schema="main")


def define_votes(db: Database, catalogue: Catalogue) -> None:
    """Needs `internal.rated_sheet`: the sheet with the scorecards' verdicts beside it."""
    voters = {f"sheet.{quote_name(name)}": model for name, model in catalogue.models.items() if model.votes}
    voting = [f"({column} is not null)::integer" for column in voters]
    at_risk = [
        f"(is_past({column}, {model.cut_off!r}::double, {model.is_higher_riskier}) is true)::integer"
        for column, model in voters.items()
    ]
    db.execute(f"""
        create view internal.votes as
        select company_id, scope, period_end, scorecard, scorecard_score, log_odds, reason_1, reason_2, reason_3,
            {" + ".join(voting)} as models_voting,
            {" + ".join(at_risk)} as models_at_risk
        from internal.rated_sheet as sheet
    """)

"""The dashboard's list of companies, as the data that its script sorts and searches."""

from typing import Any

from forewarn.dictionary.verdicts import LEVELS
from forewarn.engine import Database, fetch
from forewarn.queries.screen import RISKIEST_FIRST
from forewarn.reports.document import verdict_cell
from forewarn.reports.language import Language
from forewarn.reports.reference import FLAGS

MOST_LISTED = 50_000
# Left out when no company has a value.
_OPTIONAL = ("sector", "probability", "exposure", "owner")
_COLUMNS = ("company", "sector", "period", "level", "votes", "probability", "flags", "exposure", "owner")


def listing_data(db: Database, say: Language, anchors: dict[str, str]) -> dict[str, Any]:
    """Reads the `screen` table. Rows go by column, and flags as bits, which keeps the file small."""
    flags = " + ".join(f"{1 << bit} * ({flag} is true)::integer" for bit, flag in enumerate(FLAGS))
    rows = fetch(
        db,
        f"""
        select
            company_id as id, company_name as name, sector, period_end::varchar as period, risk_level as level,
            models_at_risk as at_risk, models_voting as voting, round(default_probability, 7) as probability, rating,
            {flags} as flags, exposure, owner, is_stale::integer as is_stale,
            is_probability_approximate::integer as is_rough,
            (scope = 'consolidated')::integer as is_group
        from screen
        order by {RISKIEST_FIRST}
        limit {MOST_LISTED}
        """,
    )
    linked = rows.select("id").with_row_index().filter(rows["id"].is_in(list(anchors)))
    levels = {level: verdict_cell(level, say(f"level.{level}")) for level in LEVELS}
    words = ("consolidated", "stale", "no_statement", "position", "no_match")
    return {
        "count": rows.height,
        "rows": rows.to_dict(as_series=False),
        "columns": [name for name in _COLUMNS if name not in _OPTIONAL or rows[name].is_not_null().any()],
        "anchors": {str(row): anchors[company_id] for row, company_id in linked.iter_rows()},
        "level_order": LEVELS,
        "levels": {level: {"words": say.cell(cell), "tone": cell.tone} for level, cell in levels.items()},
        "flags": [say(f"flag.{flag}") for flag in FLAGS],
        "words": {word: say(f"listing.{word}") for word in words} | {"unknown": say("word.unknown_value")},
    }

"""How a table is read, as rows to print."""

from dataclasses import dataclass

import polars as pl

from forewarn.ingest.reading import Reading
from forewarn.ingest.tables.findings import Findings, listed

TOPICS = [
    "format",
    "shape",
    "unit",
    "companies",
    "periods",
    "period",
    "key",
    "label",
    "derived",
    "left out",
    "warning",
    "rejected",
]
_MAX_ISSUES = 50


@dataclass(frozen=True)
class Inspection:
    reading: Reading
    # Text columns: topic, place, found (what the file says) and read_as.
    rows: pl.DataFrame


def describe(reading: Reading, findings: Findings) -> Inspection:
    notes = list(dict.fromkeys(findings.notes))
    statements = reading.statements
    if statements.height:
        companies = statements["company_id"].unique().sort()
        more = f" and {len(companies) - 10:,} more" if len(companies) > 10 else ""
        origin = "the file's name" if reading.is_named_by_file else f"{len(companies):,}"
        notes.append(("companies", None, origin, ", ".join(companies.head(10)) + more))
        periods = statements.select("period_start", "period_end").unique().sort("period_end", "period_start")
        spans = [f"{start} to {end}" for start, end in periods.iter_rows()]
        notes.append(("periods", None, f"{statements.height:,} statement(s)", listed(spans, 12)))
    notes += reading.issues.select("severity", "place", "code", "message").head(_MAX_ISSUES).rows()
    if (more_issues := reading.issues.height - _MAX_ISSUES) > 0:
        notes.append(("rejected", None, None, f"and {more_issues:,} more issues"))
    notes.sort(key=lambda note: TOPICS.index(note[0]))
    schema = dict.fromkeys(("topic", "place", "found", "read_as"), pl.String)
    return Inspection(reading, pl.DataFrame(notes, schema=schema, orient="row"))

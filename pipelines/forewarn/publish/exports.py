"""The files that every run refreshes for BI tools."""

from pathlib import Path

import polars as pl

from forewarn.engine import Database, quote_text
from forewarn.publish.spreadsheets import write_csv

EXPORTS = ("risk_flags", "latest_scores", "companies", "alerts")
MOST_CSV_ROWS = 100_000


def write_exports(db: Database, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    latest = "scores semi join (from risk_flags where is_latest) using (company_id, scope, period_end)"
    for name in EXPORTS:
        parquet, csv = folder / f"{name}.parquet", folder / f"{name}.csv"
        rows = latest if name == "latest_scores" else name
        (count,) = db.execute(f"copy (from {rows}) to {quote_text(parquet)}").fetchall()[0]
        if count <= MOST_CSV_ROWS:
            write_csv(pl.read_parquet(parquet, glob=False), csv)
        else:
            csv.write_bytes(b"")  # withdraws the CSV of a smaller past

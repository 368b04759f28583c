"""The files that every run refreshes for BI tools."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import polars as pl

from forewarn.engine import Database, fetch
from forewarn.publish.spreadsheets import write_csv
from forewarn.scoring.catalogue import Catalogue
from forewarn.scoring.verdicts import AS_WRITTEN, rows_by_model

_TABLES = ("risk_flags", "companies", "alerts")
EXPORTS = (*_TABLES, "latest_scores")
MOST_CSV_ROWS = 100_000


def write_exports(db: Database, catalogue: Catalogue, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with db.cursor() as second, ThreadPoolExecutor(1) as pool:
        scores = pool.submit(_write_latest_scores, second, catalogue, folder / "latest_scores.parquet")
        for table in _TABLES:
            _write(pl.scan_arrow_c_stream(db.sql(f"from {table}")), folder / f"{table}.parquet")
        scores.result()
    for name in EXPORTS:
        rows, csv = pl.scan_parquet(folder / f"{name}.parquet", glob=False), folder / f"{name}.csv"
        if rows.select(pl.len()).collect().item() <= MOST_CSV_ROWS:
            write_csv(rows.collect(), csv)
        else:
            csv.write_bytes(b"")  # withdraws the CSV of a smaller past


def _write_latest_scores(db: Database, catalogue: Catalogue, target: Path) -> None:
    """Polars writes these millions of rows several times quicker than DuckDB does from the `scores` view."""
    latest = "internal.score_sheet semi join (from risk_flags where is_latest) using (company_id, scope, period_end)"
    by_model = rows_by_model(fetch(db, f"from {latest}"), fetch(db, "from internal.score_notes"), catalogue.models)
    _write(by_model, target)


def _write(rows: pl.LazyFrame, target: Path) -> None:
    rows.sink_parquet(target, compression="snappy", statistics=False, optimizations=AS_WRITTEN)

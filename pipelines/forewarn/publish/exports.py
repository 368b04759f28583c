"""The files that every run refreshes for BI tools."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from forewarn.publish.database import Publication
from forewarn.publish.spreadsheets import write_csv
from forewarn.scoring.catalogue import Catalogue
from forewarn.scoring.verdicts import AS_WRITTEN, rows_by_model

_TABLES = ("risk_flags", "companies", "alerts")
EXPORTS = (*_TABLES, "latest_scores")
MOST_CSV_ROWS = 100_000


@contextmanager
def exporting(publication: Publication, catalogue: Catalogue, folder: Path) -> Iterator[None]:
    """Writes the scores, the largest export, while the body finishes the publication, and then the tables."""
    folder.mkdir(parents=True, exist_ok=True)
    scores = rows_by_model(*publication.latest_scores(), catalogue.models)
    with ThreadPoolExecutor(1) as pool:
        written = pool.submit(_write, scores, folder / "latest_scores.parquet")
        yield
        for table in _TABLES:
            _write(pl.scan_arrow_c_stream(publication.db.sql(f"from {table}")), folder / f"{table}.parquet")
        written.result()


def _write(rows: pl.LazyFrame, parquet: Path) -> None:
    rows.sink_parquet(parquet, compression="snappy", statistics=False, optimizations=AS_WRITTEN)
    written, csv = pl.scan_parquet(parquet, glob=False), parquet.with_suffix(".csv")
    if written.select(pl.len()).collect().item() <= MOST_CSV_ROWS:
        write_csv(written.collect(), csv)
    else:
        csv.write_bytes(b"")  # withdraws the CSV of a smaller past

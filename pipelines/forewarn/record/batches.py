"""Splits the record by company into batches that fit in memory and can be scored anywhere."""

from dataclasses import dataclass

import polars as pl

from forewarn.record.tables import Record

ROWS_PER_BATCH = 250_000
# A filing brings a few hundred lines for each statement.
_LINES_PER_ROW = 8


@dataclass(frozen=True)
class CompanyBatch:
    record: Record
    first: str
    last: str
    only: pl.Series | None = None  # where not all companies from first to last are wanted

    def read(self, table: str) -> pl.DataFrame:
        company = pl.col("company_id")
        rows = self.record.scan(table).filter(company >= self.first, company <= self.last)
        if self.only is not None:
            rows = rows.filter(company.is_in(self.only.implode()))
        return rows.drop("file").collect()


def split_by_company(record: Record, only: pl.Series | None = None, at_least: int = 1) -> list[CompanyBatch]:
    """Batches of about equal size, in company order. An empty record gives one empty batch, for the tables' sake."""
    if only is not None and only.is_empty():
        return []
    ids = record.scan("statements").select("company_id")
    if only is not None:
        ids = ids.filter(pl.col("company_id").is_in(only.implode()))
    counts = ids.group_by("company_id").len().sort("company_id").collect()
    if counts.is_empty():
        return [CompanyBatch(record, "", "")]
    rows = int(counts["len"].sum())
    lines = record.scan("lines").select(pl.len()).collect().item() if only is None else 0
    batch_count = max(at_least, -(-(rows + lines // _LINES_PER_ROW) // ROWS_PER_BATCH))
    number = (pl.col("len").cast(pl.Int64).cum_sum() - 1) * batch_count // rows
    return [
        CompanyBatch(record, part[0, 0], part[-1, 0], None if only is None else part["company_id"])
        for part in counts.with_columns(number=number).partition_by("number")
    ]

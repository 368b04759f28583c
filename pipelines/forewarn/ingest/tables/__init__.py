"""Statements in tables: CSV, workbooks, Parquet and frames."""

import io
from pathlib import Path, PurePath

import polars as pl

from forewarn.dictionary.items import ITEMS
from forewarn.ingest.identifiers import normalise_company_id
from forewarn.ingest.options import ReadOptions
from forewarn.ingest.reading import ISSUES, Reading, Rejection, conform


def read_table(data: bytes | Path, source: str, options: ReadOptions) -> Reading:
    content = data.read_bytes() if isinstance(data, Path) else data
    try:
        stream = io.BytesIO(content)
        frame = pl.read_parquet(stream) if content[:4] == b"PAR1" else pl.read_csv(stream, infer_schema=False)
    except pl.exceptions.PolarsError as error:
        raise Rejection("unreadable_table", str(error)) from error
    return read_frame(frame, source, options)


def read_plain_rows(data: bytes, source: str) -> pl.DataFrame:
    frame = pl.read_csv(io.BytesIO(data), infer_schema=False)
    return frame.with_columns(source_row=pl.int_range(2, pl.len() + 2, dtype=pl.Int32))


def parse_numbers(text: pl.Series) -> pl.Series:
    """Null where a cell is empty or is no number."""
    return text.str.replace_all(r"\s", "").str.replace(",", ".").cast(pl.Float64, strict=False)


def read_frame(frame: pl.DataFrame, source: str, options: ReadOptions) -> Reading:
    def given(name: str) -> pl.Expr:
        return pl.col(name) if name in frame.columns else pl.lit(None, pl.String)

    items = [name for name in ITEMS if name in frame.columns]
    if not items or not {"year", "period_end"} & set(frame.columns):
        raise Rejection("no_statement", "no period and no item among the columns")
    months = given("months").cast(pl.Int32).fill_null(12)
    end = pl.coalesce(
        given("period_end").cast(pl.String).str.to_date("%Y-%m-%d"),
        pl.date(given("year").cast(pl.Int32), months, 1).dt.month_end(),
    )
    start = end.dt.offset_by("1d").dt.offset_by(pl.format("-{}mo", months))
    rows = frame.select(
        *(pl.col(name).cast(pl.Float64, strict=False) * (options.unit or 1) for name in items),
        *(pl.col(name).cast(pl.String) for name in ("company_name", "sector", "legal_form") if name in frame.columns),
        *([pl.col(options.label).cast(pl.Float64).alias("label")] if options.label else []),
        source=pl.lit(source),
        company_id=normalise_company_id(given("company_id")).fill_null(options.company or PurePath(source).stem),
        scope=given("scope").fill_null("standalone"),
        period_start=pl.coalesce(given("period_start").cast(pl.String).str.to_date("%Y-%m-%d"), start),
        period_end=end,
        currency=given("currency").fill_null("PLN"),
        is_comparative=pl.lit(False),
        source_row=pl.int_range(2, pl.len() + 2, dtype=pl.Int32),
        is_bad=pl.any_horizontal(
            pl.col(name).is_not_null() & pl.col(name).cast(pl.Float64, strict=False).is_null() for name in items
        ),
    )
    issues = rows.filter("is_bad").select(
        "source",
        "company_id",
        "period_end",
        place=pl.format("row {}", "source_row"),
        severity=pl.lit("rejected"),
        code=pl.lit("bad_amount"),
        message=pl.lit("an amount is not a number"),
    )
    return Reading(statements=rows.filter(~pl.col("is_bad")).drop("is_bad"), issues=conform(issues, ISSUES))

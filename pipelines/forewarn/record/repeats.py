"""Leaves out of a reading the statements that an earlier version of the same file already gave.

Stored again, they would beat every correction loaded since, and make a growing export costly.
"""

from dataclasses import replace

import polars as pl

from forewarn.ingest.reading import PERIOD_KEY, STATEMENTS, Reading, conform
from forewarn.record.tables import Record

_PERIOD = ["company_id", "scope", "period_end"]
_FIGURES = {name: dtype for name, dtype in STATEMENTS.items() if name not in {"source", "source_row"}}


def without_repeats(record: Record, reading: Reading, lineage: pl.DataFrame) -> Reading:
    """`lineage` pairs each `file` with the names, `earlier`, under which its versions were loaded."""
    rows = reading.statements
    if rows.is_empty() or lineage.is_empty():
        return reading
    is_earlier = pl.col("file").is_in(lineage["earlier"].implode())
    stored = record.scan("statements").filter(is_earlier).collect()
    stored = stored.filter(pl.col("load_id") == pl.col("load_id").max().over("source", *_PERIOD))
    stored_lines = record.scan("lines").filter(is_earlier).collect()

    columns = [name for name in _FIGURES if name in rows.columns or name in stored.columns]
    known = stored.select(earlier="file", mark=_marks(stored, stored_lines, ["load_id"], columns))
    marked = rows.select("file", "source", *_PERIOD, mark=_marks(rows, reading.lines, [], columns))
    new = marked.join(known.join(lineage, on="earlier"), on=["file", "mark"], how="anti")
    # Periods that end on one day compete as a group, so they are kept or left out together.
    group = ["source", *_PERIOD]
    return replace(
        reading, statements=rows.join(new, on=group, how="semi"), lines=reading.lines.join(new, on=group, how="semi")
    )


def _marks(rows: pl.DataFrame, lines: pl.DataFrame, more_keys: list[str], columns: list[str]) -> pl.Series:
    """A hash of each statement's figures and lines."""
    key = [*more_keys, *PERIOD_KEY]
    of_lines = lines.group_by(key).agg(lines=pl.struct("section", "line", "amount").hash().bitwise_xor())
    with_lines = rows.select(key).join(of_lines, on=key, how="left", maintain_order="left")
    return conform(rows, {name: _FIGURES[name] for name in columns}).with_columns(with_lines["lines"]).hash_rows()

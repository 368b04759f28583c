"""Turns the result of any query into a frame that CSV, JSON and xlsx writers can take."""

import polars as pl
from duckdb import DuckDBPyRelation

_KEPT = {"boolean", "varchar", "date", "timestamp", "float", "double"} | {
    f"{sign}{size}" for sign in ("", "u") for size in ("tinyint", "smallint", "integer", "bigint")
}
_CASTS = {"decimal": "double", "hugeint": "bigint"}
_NESTED = {"list", "struct"}


def as_plain_frame(rows: DuckDBPyRelation, keep_nested: bool = False) -> pl.DataFrame:
    kept = _KEPT | _NESTED if keep_nested else _KEPT
    columns = [
        f"#{position}" + ("" if kind.id in kept else f"::{_CASTS.get(kind.id, 'varchar')}") + f" as column_{position}"
        for position, kind in enumerate(rows.types, start=1)
    ]
    frame: pl.DataFrame = rows.project(", ".join(columns)).pl()
    # A join may give two columns one name, which a frame cannot have.
    names = rows.columns
    frame.columns = [f"{name}_{place + 1}" if name in names[:place] else name for place, name in enumerate(names)]
    return frame

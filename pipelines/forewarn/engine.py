"""DuckDB connections, and the SQL files that run in them."""

from __future__ import annotations

import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from typing import TYPE_CHECKING

import duckdb

if TYPE_CHECKING:
    import polars as pl

Database = duckdb.DuckDBPyConnection

# A wheel carries the SQL inside the package; a checkout has it at the top.
_PACKAGED = Path(__file__).with_name("sql")
SQL_FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "sql"

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "storage_compatibility_version": "v1.0.0",
}


def open_database(path: Path | None = None) -> Database:
    """An empty in-memory database, or a file open for writing. It never downloads an extension."""
    db = duckdb.connect(str(path or ":memory:"), config=_SETTINGS)
    db.execute("set enable_progress_bar = false")
    return db


def open_read_only(path: Path) -> Database:
    """The file as it is now. DuckDB would give a second direct connection the first one's, perhaps replaced, file."""
    db = open_database()
    try:
        db.execute(f"attach {quote_text(path)} as forewarn (read_only); use forewarn")
    except duckdb.Error:
        db.close()
        raise
    return db


@cache
def sql_text(name: str) -> str:
    """The text of a file in sql/, named like "staging/companies"."""
    return (SQL_FOLDER / f"{name}.sql").read_text(encoding="utf-8")


@cache
def sql_names(layer: str) -> list[str]:
    """The files of a layer, each after those that it refers to."""
    stems = sorted(path.stem for path in (SQL_FOLDER / layer).glob("*.sql"))
    reference = re.compile(r"\b(\w+)\(|\b(?:from|join)\s+(\w+)")
    order: TopologicalSorter[str] = TopologicalSorter()
    for stem in stems:
        named = {called or read for called, read in reference.findall(sql_text(f"{layer}/{stem}"))}
        order.add(stem, *(other for other in stems if other in named and other != stem))
    return [f"{layer}/{stem}" for stem in order.static_order()]


def define_macros(db: Database) -> None:
    db.execute("create schema internal;\n" + "\n".join(map(sql_text, sql_names("macros"))))


def define_view(db: Database, name: str, schema: str = "internal") -> None:
    db.execute(f"create view {schema}.{Path(name).name} as\n{sql_text(name)}")


def expose(db: Database, name: str, frame: pl.DataFrame, columns: dict[str, str] | None = None) -> None:
    """Show a frame as a view. Of `columns` (name: SQL type), those that it lacks are nulls, which cost nothing."""
    alias = "frame_" + name.replace(".", "_")
    db.register(alias, frame.to_arrow())
    present = set(frame.columns)
    selected = [
        quote_name(column) if column in present else f"null::{sql_type} as {quote_name(column)}"
        for column, sql_type in (columns or {}).items()
    ]
    db.execute(f"create or replace view {name} as select {', '.join(selected) or '*'} from {alias}")


def fetch(db: Database, query: str, values: object = None) -> pl.DataFrame:
    frame: pl.DataFrame = db.sql(query, params=values).pl()
    return frame


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def quote_text(text: object) -> str:
    """A string literal, for the statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"

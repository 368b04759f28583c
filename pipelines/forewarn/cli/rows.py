"""Prints rows as a table, CSV or JSON."""

from __future__ import annotations

import io
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from rich import box
from rich.table import Table

from forewarn.cli.options import RowFormat
from forewarn.cli.terminal import console, plain, say

if TYPE_CHECKING:
    import polars as pl
    from duckdb import DuckDBPyRelation

TABLE_ROWS = 1000
STYLES = {"high": "bold red", "distress": "red", "rejected": "red", "watch": "yellow", "grey": "yellow"}
_VERDICT_COLUMNS = {"risk_level", "risk", "zone", "severity"}


def print_rows(rows: DuckDBPyRelation, row_format: RowFormat, limit: int | None = None) -> None:
    if row_format == "table":
        print_table(rows.columns, fetch_some(rows, TABLE_ROWS if limit is None else limit))
        return
    from forewarn.publish.plain_types import as_plain_frame

    print_frame(as_plain_frame(rows.limit(limit) if limit else rows, keep_nested=row_format == "json"), row_format)


def print_frame(rows: pl.DataFrame, row_format: RowFormat, limit: int | None = None) -> None:
    most = (TABLE_ROWS if row_format == "table" else 0) if limit is None else limit
    shown = rows.head(most) if most else rows
    if row_format == "table":
        print_table(shown.columns, shown.rows())
        if shown.height < rows.height:
            _say_there_is_more(most)
        return
    from forewarn.publish.spreadsheets import write_csv

    text = io.BytesIO()
    if row_format == "csv":
        write_csv(shown, text)
    else:
        shown.write_json(text)
        text.write(b"\n")
    # Always UTF-8. And written by Python, so that a closed pipe ends the command quietly.
    sys.stdout.flush()
    sys.stdout.buffer.write(text.getbuffer())
    sys.stdout.buffer.flush()


def fetch_some(rows: DuckDBPyRelation, most: int) -> list[tuple[Any, ...]]:
    """0 is all."""
    fetched = (rows.limit(most + 1) if most else rows).fetchall()
    if most and len(fetched) > most:
        _say_there_is_more(most)
    return fetched[: most or None]


def _say_there_is_more(shown: int) -> None:
    say(f"Only the first {shown:,} rows are shown. For all, use --limit 0 or --format csv.")


def print_table(
    columns: Sequence[str], rows: Iterable[Sequence[Any]], to_stderr: bool = False, right: Iterable[str] = ()
) -> None:
    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for position, name in enumerate(columns):
        values = [row[position] for row in rows if row[position] is not None]
        is_number = name in right or any(type(value) in {int, float, Decimal} for value in values[:1])
        # Words may wrap. A number or an id that was cut or wrapped could be misread.
        is_prose = not is_number and any(" " in str(value) for value in values)
        table.add_column(plain(name), justify="right" if is_number else "left", overflow="fold", no_wrap=not is_prose)
    for row in rows:
        table.add_row(
            *(
                plain(as_text(value), STYLES.get(str(value), "") if name in _VERDICT_COLUMNS else "")
                for name, value in zip(columns, row, strict=True)
            )
        )
    screen = console(to_stderr)
    widths = [
        max(len(str(cell)) for cell in [column.header, *column.cells]) if column.no_wrap else 12
        for column in table.columns
    ]
    if (least := sum(widths) + 2 * len(widths)) > screen.width:
        screen.width = least + 40  # too wide for the terminal either way, so give the words some room
    with screen.capture() as drawn:
        screen.print(table)
    print(*(line.rstrip() for line in drawn.get().splitlines()), sep="\n", file=screen.file, flush=True)


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:,.2f}" if abs(value) >= 1000 else f"{value:.4f}" if abs(value) >= 0.0001 else f"{value:.3g}"
    return "" if value is None else str(value)

"""The commands that read a warehouse."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from forewarn.cli.options import (
    DEFAULT_WAREHOUSE,
    CompanyArgument,
    FormatOption,
    KnownOnOption,
    LimitOption,
    WarehouseOption,
    parse_date,
)
from forewarn.cli.terminal import say
from forewarn.dictionary.verdicts import LEVELS
from forewarn.errors import UsageError
from forewarn.record.warehouse import Warehouse

if TYPE_CHECKING:
    from forewarn.engine import Database


def screen(
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    risk: Annotated[
        list[str] | None, typer.Option(metavar="LEVEL", help="Only high, watch, unknown or low. Repeatable.")
    ] = None,
    portfolio: Annotated[str | None, typer.Option(metavar="NAME", help="Only this portfolio's holdings.")] = None,
    sector: Annotated[str | None, typer.Option(help="Only sectors that start so, such as 41.")] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="Use periods that had ended by then, and judge staleness then.")
    ] = None,
    changed: Annotated[bool, typer.Option("--changed", help="Show the last run's alerts instead.")] = False,
    known_on: KnownOnOption = None,
    row_format: FormatOption = "table",
    limit: LimitOption = None,
) -> None:
    """Show each company's latest period, riskiest first."""
    from forewarn.cli.screen_view import print_changes, print_screen
    from forewarn.queries import screen as queries

    levels = tuple(level.strip().lower() for listed in risk or [] for level in listed.split(","))
    if wrong := set(levels) - set(LEVELS):
        raise UsageError(f"--risk takes {', '.join(LEVELS)}, not '{wrong.pop()}'")
    filters = queries.Filters(levels or LEVELS, portfolio, sector, parse_date(as_of, "--as-of") if as_of else None)
    place = Warehouse.at(warehouse)
    with _tables(place, known_on) as db:
        rows = queries.screen(db, filters)
        if changed:
            print_changes(db, queries.last_run(db, None if known_on else place), row_format, limit)
        else:
            print_screen(db, rows, row_format, limit)


def explain(
    company: CompanyArgument,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    period: Annotated[
        str | None, typer.Option(metavar="YEAR|QUARTER|DATE", help="The period's end. By default the latest.")
    ] = None,
    scope: Annotated[Literal["standalone", "consolidated"] | None, typer.Option(help="Which statement.")] = None,
    model: Annotated[list[str] | None, typer.Option(metavar="ID", help="Only this model. Repeatable.")] = None,
    row_format: FormatOption = "table",
) -> None:
    """Show each score term by term, down to the statement lines and their file."""
    from forewarn.cli.explain_view import print_explanation
    from forewarn.cli.rows import print_frame
    from forewarn.queries import explanation
    from forewarn.queries.connection import find_company

    with _tables(Warehouse.at(warehouse)) as db:
        explained = explanation.explain(db, find_company(db, company), period, scope, model or [])
    if row_format == "table":
        print_explanation(explained)
    else:
        print_frame(explained.as_rows(), row_format)


def sql(
    query: Annotated[str, typer.Argument(help="One select statement. `show tables` lists the tables.")],
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    known_on: KnownOnOption = None,
    row_format: FormatOption = "table",
    limit: LimitOption = None,
) -> None:
    """Run read-only SQL over the published tables."""
    from forewarn.cli.rows import print_rows
    from forewarn.queries.connection import user_query

    with _tables(Warehouse.at(warehouse), known_on) as db:
        print_rows(user_query(db, query), row_format, limit)


def export(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="A .parquet, .csv or .xlsx file.")],
    table: Annotated[str, typer.Option(help="The published table to write.")] = "risk_flags",
    plain_csv: Annotated[
        bool, typer.Option("--plain-csv", help="Commas and decimal points, instead of what Polish Excel expects.")
    ] = False,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Write the risk flags, or another table, to a file."""
    from forewarn.queries.export import export_table

    with _tables(Warehouse.at(warehouse)) as db:
        count = export_table(db, table, output, for_polish_excel=not plain_csv)
    say(f"Wrote {count:,} rows of {table} to {output}")


def _tables(warehouse: Warehouse, known_on: str | None = None) -> "Database":
    if known_on is None:
        from forewarn.queries.connection import open_published

        return open_published(warehouse)
    from forewarn.job.hindsight import tables_known_on

    is_run = known_on.isdecimal() and len(known_on) < len("20250101")
    return tables_known_on(warehouse, int(known_on) if is_run else parse_date(known_on, "--known-on"))

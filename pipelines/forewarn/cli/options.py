"""Options that several commands share."""

import inspect
from collections.abc import Callable
from datetime import date
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from forewarn.errors import UsageError

RowFormat = Literal["table", "csv", "json"]

WarehouseOption = Annotated[
    Path,
    typer.Option("--warehouse", envvar="FOREWARN_WAREHOUSE", metavar="DIR", help="The warehouse's folder."),
]
DEFAULT_WAREHOUSE = Path("warehouse")

FormatOption = Annotated[RowFormat, typer.Option("--format", help="How to print the rows.")]
LimitOption = Annotated[
    int | None,
    typer.Option("--limit", min=0, help="At most so many rows; 0 is all. Only a table has a limit by default."),
]
PathsArgument = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files and folders.")]
CompanyArgument = Annotated[str, typer.Argument(help="A company's id, NIP or KRS number, or part of its name.")]
KnownOnOption = Annotated[
    str | None,
    typer.Option(metavar="DATE|RUN", help="Use only what was loaded by the end of that day (UTC), or of that run."),
]

FlowsOption = Annotated[
    Literal["annualised", "as-reported"] | None,
    typer.Option("--flows", help="What to do with periods that are not a year long. By default they are annualised."),
]
ModelsOption = Annotated[
    list[str] | None,
    typer.Option("--models", metavar="NAME_OR_FILE", help="Add a bundled pack (workbook) or a model file. Repeatable."),
]
BaseRateOption = Annotated[
    float | None, typer.Option("--base-rate", help="The share of such companies that fail in a year, such as 0.01.")
]

_READING: dict[str, tuple[Any, str]] = {
    "unit": (float, "What one unit of an amount is: 1000 for thousands."),
    "company": (str, "The company, for tables that name none."),
    "mapping": (Path, "A TOML or CSV file that says which item each label is."),
    "decimal": (Literal["comma", "point"], "The decimal mark, where numbers like 1,234 leave it open."),
    "date_order": (Literal["dmy", "mdy"], "How to read dates like 01/02/2024."),
    "encoding": (str, "The encoding of text files, such as cp1250."),
    "scope": (Literal["standalone", "consolidated"], "The scope, for tables that do not state it."),
    "currency": (str, "The currency, for tables that do not state it. By default PLN."),
    "months": (int, "The length of periods that are given only by their end."),
    "year_to_date": (bool, "Figures under quarters and interim dates run from 1 January."),
}


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replaces a command's `reading: ReadOptions` parameter by one option for each of its fields."""

    @wraps(command)
    def wrapper(**values: Any) -> None:
        from forewarn.ingest.import_settings import checked_read_options

        reading = checked_read_options(**{name: values.pop(name) for name in _READING})
        command(**values, reading=reading)

    options = [_reading_option(name, kind, text) for name, (kind, text) in _READING.items()]
    own = [parameter for name, parameter in inspect.signature(command).parameters.items() if name != "reading"]
    wrapper.__signature__ = inspect.Signature([*own, *options])  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in [*own, *options]}
    return wrapper


def _reading_option(name: str, kind: Any, text: str) -> inspect.Parameter:
    option = typer.Option(f"--{name.replace('_', '-')}", help=text, rich_help_panel="Reading tables")
    annotation = Annotated[kind | None, option]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def parse_date(text: str, option: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError as error:
        raise UsageError(f"{option} takes a date like 2025-12-31, not '{text}'") from error

"""The commands that need no warehouse."""

from pathlib import Path
from typing import Annotated

import typer

from forewarn.cli.options import (
    FlowsOption,
    FormatOption,
    LimitOption,
    ModelsOption,
    PathsArgument,
    with_reading_options,
)
from forewarn.cli.terminal import say
from forewarn.errors import UsageError
from forewarn.ingest.options import ReadOptions


@with_reading_options
def score(
    reading: ReadOptions,
    paths: PathsArgument,
    flows: FlowsOption = None,
    models: ModelsOption = None,
    row_format: FormatOption = "table",
    limit: LimitOption = None,
) -> None:
    """Print the scores of some files, storing nothing."""
    from forewarn.cli.rows import print_frame
    from forewarn.job.adhoc import describe_issues, read_input, score_reading, warnings_about

    read = read_input(paths, reading)
    print_frame(score_reading(read, models or [], flows or "annualised"), row_format, limit)
    for line in describe_issues(warnings_about(read)):
        say(f"warning: {line}", "yellow")
    rejections = describe_issues(read.issues.filter(severity="rejected"))
    for line in rejections:
        say(f"rejected: {line}", "red")
    raise typer.Exit(3 if rejections else 0)


@with_reading_options
def inspect(
    reading: ReadOptions,
    file: Annotated[Path, typer.Argument(help="A filing, an archive or a table.")],
    row_format: FormatOption = "table",
) -> None:
    """Show how a file would be read, without loading it."""
    import polars as pl

    from forewarn.cli.rows import print_frame
    from forewarn.ingest.files import find_files
    from forewarn.ingest.inspection import inspect_file

    files = find_files([file], reading, Path.cwd())
    if not files:
        raise UsageError(f"{file}: nothing to read there")
    rows = pl.concat(map(inspect_file, files))
    print_frame(rows, row_format, limit=0)


def models(
    model_id: Annotated[str | None, typer.Argument(metavar="[ID]", help="One model, in full.")] = None,
    packs: ModelsOption = None,
    row_format: FormatOption = "table",
) -> None:
    """Show the catalogue: formulas, cut-offs, sources and caveats."""
    from forewarn.cli.models_view import print_models
    from forewarn.scoring.catalogue import load_catalogue

    is_workbook = (model_id or "").startswith("workbook_")
    catalogue = load_catalogue([*(packs or []), *(["workbook"] if is_workbook else [])])
    if model_id and model_id not in catalogue.models:
        raise UsageError(f"no model '{model_id}' (models: {', '.join(catalogue.models)})")
    print_models(catalogue, model_id, row_format)

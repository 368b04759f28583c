"""The commands that change a warehouse."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from forewarn.cli.options import (
    DEFAULT_WAREHOUSE,
    BaseRateOption,
    FlowsOption,
    FormatOption,
    ModelsOption,
    WarehouseOption,
    with_reading_options,
)
from forewarn.cli.terminal import progress_display, say
from forewarn.errors import UsageError
from forewarn.ingest.options import ReadOptions
from forewarn.record.warehouse import DEMO_FOLDER, Warehouse

if TYPE_CHECKING:
    from forewarn.job.summary import Summary

InputsArgument = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[PATH...]", help="Files and folders. By default the warehouse's inbox/."),
]
NoPrefectOption = Annotated[bool, typer.Option("--no-prefect", help="Call the same steps directly, which is quicker.")]
WebhookOption = Annotated[str | None, typer.Option(metavar="URL", help="Post the run's summary there, as JSON.")]


@with_reading_options
def run(
    reading: ReadOptions,
    paths: InputsArgument = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    no_prefect: NoPrefectOption = False,
    flows: FlowsOption = None,
    models: ModelsOption = None,
    base_rate: BaseRateOption = None,
    full: Annotated[bool, typer.Option("--full", help="Rebuild everything from the Parquet record.")] = False,
    reread: Annotated[bool, typer.Option("--reread", help="Read the files again even if they are unchanged.")] = False,
    fail_on: Annotated[
        Literal["high", "watch"] | None, typer.Option(help="Exit with status 4 if a company is at this level or worse.")
    ] = None,
    webhook: WebhookOption = None,
    dask: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Read and score on this Dask cluster.")] = None,
) -> None:
    """Load statements, score them and publish the warehouse."""
    from forewarn.job.launch import launch
    from forewarn.job.settings import Request

    folder = Warehouse.at(warehouse).folder
    request = Request(folder, _existing(paths), reading, flows, models or [], base_rate, webhook, full, reread)
    with progress_display() as progress:
        summary = launch(request, not no_prefect, progress, dask)
    _report(summary)
    levels = summary.companies_by_level
    if fail_on and (levels["high"] or levels[fail_on]):
        say(f"Some companies are at level {fail_on} or worse (--fail-on).")
        raise typer.Exit(4)
    raise typer.Exit(3 if summary.rejections else 0)


def demo(
    warehouse: Annotated[
        Path, typer.Option(metavar="DIR", envvar="FOREWARN_WAREHOUSE", help="Where to build it, apart from real data.")
    ] = Path(DEMO_FOLDER),
    no_prefect: NoPrefectOption = False,
    row_format: FormatOption = "table",
) -> None:
    """Run the flow on a small bundled portfolio, show the screen and write the dashboard."""
    from forewarn.cli.asking import screen
    from forewarn.cli.reporting import report
    from forewarn.demo import lay_out_demo
    from forewarn.job.launch import launch
    from forewarn.job.settings import Request

    place = Warehouse.at(warehouse)
    lay_out_demo(place)
    with progress_display() as progress:
        summary = launch(Request(place.folder), not no_prefect, progress)
    say("\n".join(summary.sentences) + "\n")
    screen(place.folder, row_format=row_format)
    say("")
    report(place.folder / "dashboard.html", warehouse=place.folder)
    say(f"Next, try: forewarn explain AUDIT --warehouse {warehouse}")


@with_reading_options
def serve(
    reading: ReadOptions,
    cron: Annotated[str, typer.Option(metavar="EXPR", help='When to run, such as "0 2 * * *".')],
    paths: InputsArgument = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    timezone: Annotated[str, typer.Option(help="The time zone of the schedule.")] = "Europe/Warsaw",
    name: Annotated[str, typer.Option(help="The deployment's name. Give each warehouse its own.")] = "nightly",
    flows: FlowsOption = None,
    models: ModelsOption = None,
    base_rate: BaseRateOption = None,
    webhook: WebhookOption = None,
) -> None:
    """Run on a schedule, as a deployment on your Prefect server."""
    from forewarn.job.launch import prepare_for_prefect
    from forewarn.job.settings import Request

    prepare_for_prefect()
    from forewarn.job import schedule

    folder = Warehouse.at(warehouse).folder
    request = Request(folder, _existing(paths), reading, flows, models or [], base_rate, webhook)
    schedule.serve(request, cron, timezone, name)


def forget(
    target: Annotated[str | None, typer.Argument(help="A loaded file's path or name, or a company's id.")] = None,
    company: Annotated[str | None, typer.Option(metavar="ID", help="The company to remove.")] = None,
    source: Annotated[str | None, typer.Option(metavar="FILE", help="The loaded file to remove.")] = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask in a terminal.")] = False,
) -> None:
    """Remove a company or a wrongly loaded file from the warehouse, for good."""
    from forewarn.job.steps import run_forgetting

    named = [name for name in (target, company, source) if name is not None]
    if len(named) != 1:
        raise UsageError("name one company or one source to forget")
    if sys.stdin.isatty() and not yes:
        typer.confirm(f"Remove every stored version of {named[0]}?", abort=True, err=True)
    with progress_display() as progress:
        summary = run_forgetting(Warehouse.at(warehouse), company, source, target, progress)
    say("\n".join(summary.sentences[2:]))


def _existing(paths: list[Path] | None) -> list[Path]:
    """A mistyped path is refused before a warehouse is created or Prefect is started."""
    for path in paths or []:
        if not path.exists():
            raise UsageError(f"{path}: no such file or folder")
    return [path.absolute() for path in paths or []]


def _report(summary: "Summary") -> None:
    from forewarn.job.summary import describe_issue

    say(f"Run {summary.run_id} of {summary.warehouse}", "bold")
    say("\n".join(summary.sentences))
    for issue in summary.first_rejections:
        say(f"  rejected: {describe_issue(issue)}", "red")
    if summary.rejections > len(summary.first_rejections):
        say('  All are in: forewarn sql "from data_issues"')
    if summary.riskiest:
        say("Riskiest:")
    for row in summary.riskiest:
        votes = f"{row['models_at_risk']} of {row['models_voting']} models at risk" if row["models_voting"] else ""
        odds = f"default probability {row['default_probability']:.1%}" if row["default_probability"] else ""
        company = " ".join(filter(None, [row["company_id"], row["company_name"]]))
        say(f"  {row['risk_level']}: {', '.join(filter(None, [company, str(row['period_end']), votes, odds]))}")

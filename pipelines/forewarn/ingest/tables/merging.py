"""One row for each company, scope and period, from all the tables of a file."""

import polars as pl

from forewarn.dictionary.items import ITEMS
from forewarn.ingest.reading import LINES, ORIGINS, STATEMENTS, Reading, conform
from forewarn.ingest.tables.findings import listed, option
from forewarn.ingest.tables.pieces import KEY, Context, Piece
from forewarn.ingest.tables.subtotals import derive, move_lone_depreciation
from forewarn.ingest.tables.vocabulary import AMOUNTS

_ENDING = ["company_id", "scope", "period_end"]


def assemble(pieces: list[Piece], context: Context) -> Reading:
    findings = context.findings
    pieces = [piece for piece in pieces if piece.records.height]
    if not pieces:
        return Reading(issues=findings.issues())
    records = pieces[0].records
    lines = _gather_lines(pieces)
    if len(pieces) > 1 or pieces[0].has_loose_balances or _has_repeats(records):
        records, lines = _merge(pieces, lines, context)
    derivations: dict[str, list[str]] = {}
    if not all(piece.is_plain for piece in pieces):
        records, derivations = derive(records)
        _warn_of_empty_balances(records, context)
    records = move_lone_depreciation(records).with_columns(source=pl.lit(findings.source), is_comparative=False)
    known = [name for name in [*STATEMENTS, "label"] if name in records.columns]
    statements = records.select(name for name in known if name not in ITEMS or records[name].count())
    if not lines.is_empty():
        stored = pl.when(pl.col("item").is_in(list(ITEMS))).then("item")
        lines = lines.with_columns(source=pl.lit(findings.source), form=pl.lit("sheet"), item=stored)
    return Reading(
        statements=statements,
        lines=pl.DataFrame(schema=LINES) if lines.is_empty() else conform(lines, LINES),
        origins=_origins(pieces, derivations, statements.columns, context),
        issues=findings.issues(),
        is_named_by_file=any(piece.is_named_by_file for piece in pieces),
    )


def _warn_of_empty_balances(records: pl.DataFrame, context: Context) -> None:
    """Portals print a missing report as zeros, and the next period would be averaged with them."""
    if "total_assets" in records.columns and (empty := records.filter(pl.col("total_assets") == 0)).height:
        periods = empty.select(pl.format("{} {}", "company_id", "period_end")).to_series().sort().to_list()
        message = (
            f"total assets are 0 for {listed(periods)}; if those reports are missing, delete their rows, "
            "or the next period's averages will be halved"
        )
        context.findings.warn("zero_balance_sheet", message)


def _has_repeats(records: pl.DataFrame) -> bool:
    """Quick and light on memory; a false alarm only costs the slow path."""
    days = pl.col("period_end").cast(pl.UInt64, wrap_numerical=True) * 100_003 + pl.col(
        "period_start"
    ).to_physical().cast(pl.UInt64, wrap_numerical=True)
    key = pl.col("company_id").hash() ^ (days * 2 + (pl.col("scope") == "standalone")).hash()
    hashes = records.lazy().select(key).collect(engine="streaming").to_series().sort(multithreaded=False)
    return bool((hashes.slice(1) == hashes.slice(0, len(hashes) - 1)).any())


def _gather_lines(pieces: list[Piece]) -> pl.DataFrame:
    frames, position = [], 0
    for number, piece in enumerate(pieces):
        if not piece.lines.is_empty():
            frames.append(
                piece.lines.with_columns(pl.col("position") + position, piece=number, is_titled=piece.is_titled)
            )
            position += piece.lines.select(pl.col("position").max()).item() + 1
    return pl.concat(frames) if frames else pl.DataFrame()


def _reported_on(piece: Piece) -> pl.Expr:
    """A form is the report for its latest period, and its other columns are comparatives."""
    return pl.lit(None, pl.Date) if piece.lines.is_empty() else pl.col("period_end").max().over("company_id", "scope")


def _merge(pieces: list[Piece], lines: pl.DataFrame, context: Context) -> tuple[pl.DataFrame, pl.DataFrame]:
    records = pl.concat(
        [
            piece.records.with_columns(piece=number, is_titled=piece.is_titled, reported_on=_reported_on(piece))
            for number, piece in enumerate(pieces)
        ],
        how="diagonal",
    )
    records = _keep_one_currency(records, context)
    if len(pieces) > 1 or pieces[0].has_loose_balances:
        records = _give_balances_their_periods(records)
    if not lines.is_empty():
        starts = records.select(*_ENDING, "piece", "currency", "stated_start", "period_start", "reported_on").unique()
        lines = lines.rename({"period_start": "stated_start"}).join(
            starts, on=[*_ENDING, "piece", "currency", "stated_start"]
        )
    is_repeated = pl.len().over(KEY) > 1
    repeated = records.filter(is_repeated)
    if repeated.height:
        records = pl.concat([records.filter(~is_repeated), _merge_repeats(repeated, pieces, context)], how="diagonal")
    if not lines.is_empty():
        lines = (
            lines.join(records, on=KEY, how="semi")
            .filter(pl.col("is_titled") == pl.col("is_titled").any().over(*KEY, "section"))
            .filter(pl.col("reported_on") == pl.col("reported_on").min().over(*KEY, "section", "line"))
            .sort("position", *KEY)
            .unique([*KEY, "section", "line"], keep="first", maintain_order=True)
        )
    return records.sort(KEY), lines


def _keep_one_currency(records: pl.DataFrame, context: Context) -> pl.DataFrame:
    """Listed companies repeat their figures in euro."""
    if records["currency"].n_unique() == 1:
        return records
    wanted = (context.options.currency or "PLN").upper()
    is_wanted = pl.col("currency") == wanted
    is_translation = ~is_wanted & is_wanted.any().over(_ENDING)
    for currency in records.filter(is_translation)["currency"].unique().sort():
        context.findings.warn(
            "other_currency", f"figures in {currency} were left out where the period is also given in {wanted}"
        )
    return records.filter(~is_translation)


def _give_balances_their_periods(records: pl.DataFrame) -> pl.DataFrame:
    """A balance sheet has only a date, and belongs to every period that ends on it."""
    records = records.with_columns(stated_start="period_start")
    flows = [name for name, item in AMOUNTS.items() if item.kind == "flow" and name in records.columns]
    if not flows:
        return records
    has_flows = pl.any_horizontal(pl.col(flows).is_not_null())
    periods = records.filter(has_flows).select(*_ENDING, flow_start="period_start").unique()
    balances = records.filter(~has_flows).join(periods, on=_ENDING, how="left")
    balances = balances.with_columns(period_start=pl.coalesce("flow_start", "period_start")).drop("flow_start")
    return pl.concat([records.filter(has_flows), balances])


def _merge_repeats(rows: pl.DataFrame, pieces: list[Piece], context: Context) -> pl.DataFrame:
    amounts = [name for name in rows.columns if name in AMOUNTS or name == "label"]
    if rows["is_titled"].n_unique() > 1:
        rows = _prefer_titled(rows, amounts, context)
    if rows["reported_on"].drop_nulls().n_unique() > 1:
        rows = _prefer_first_reported(rows, amounts, context)
    details = [name for name in rows.columns if name in STATEMENTS and name not in (*KEY, *amounts)]

    def differs(name: str) -> pl.Expr:
        low, high = pl.col(name).min(), pl.col(name).max()
        if name == "currency":
            return low != high
        return high - low > 0.005 + 1e-12 * high.abs()

    checked = ["currency", *amounts]
    merged = rows.group_by(KEY).agg(
        pl.col([*amounts, *(name for name in details if name != "source_row")]).max(),
        pl.col("source_row").min(),
        *(differs(name).alias(f"differs_{name}") for name in checked),
    )
    merged = merged.with_columns(
        disputed=pl.coalesce(pl.when(f"differs_{name}").then(pl.lit(name)) for name in checked)
    )
    disputed = rows.join(merged.select(*KEY, "disputed").drop_nulls("disputed"), on=KEY)
    if disputed.height:
        _reject_disputed(disputed, checked, pieces, context)
    return merged.filter(pl.col("disputed").is_null()).select(*KEY, *details, *amounts)


def _prefer_titled(rows: pl.DataFrame, amounts: list[str], context: Context) -> pl.DataFrame:
    def titled(name: str) -> pl.Expr:
        return pl.when("is_titled").then(name).max().over(KEY)

    def is_off(name: str, share: float) -> pl.Expr:
        return (~pl.col("is_titled") & ((pl.col(name) - titled(name)).abs() > share * titled(name).abs())).alias(name)

    if names := [column.name for column in rows.select(is_off(name, 0.01) for name in amounts) if column.any()]:
        message = f"an untitled table differs from the statements in {listed(names)}; the statements' figures were read"
        context.findings.warn("summary_disagrees", message)
        # With quite other revenue or assets it is about a segment or a subsidiary, and must fill no gaps either.
        if headlines := [is_off(name, 0.1) for name in ("revenue", "total_assets") if name in names]:
            rows = rows.filter(~pl.any_horizontal(headlines).fill_null(False))
    return rows.with_columns(
        pl.when(pl.col("is_titled") | titled(name).is_null()).then(name).alias(name) for name in amounts
    )


def _prefer_first_reported(rows: pl.DataFrame, amounts: list[str], context: Context) -> pl.DataFrame:
    """Where a workbook has a sheet for each report, later ones restate the periods of earlier ones."""

    def is_later(name: str) -> pl.Expr:
        first = pl.when(pl.col(name).is_not_null()).then("reported_on").min().over(KEY)
        return (pl.col("reported_on") > first).fill_null(False)

    kept = rows.with_columns(pl.when(~is_later(name)).then(name).alias(name) for name in amounts)
    first_figures = kept.select(pl.col(amounts).max().over(KEY))
    is_restated = [((rows[name] - first_figures[name]).abs() > 0.005) & kept[name].is_null() for name in amounts]
    if ends := rows.filter(pl.any_horizontal(is_restated))["period_end"].unique().sort().to_list():
        message = f"later reports restate {listed(list(map(str, ends)))}; the figures first reported were read"
        context.findings.warn("restated_comparative", message)
    return kept


def _reject_disputed(rows: pl.DataFrame, checked: list[str], pieces: list[Piece], context: Context) -> None:
    value = pl.coalesce(pl.when(pl.col("disputed") == name).then(pl.col(name).cast(pl.String)) for name in checked)
    prefix = pl.col("piece").replace_strict(
        dict(enumerate(piece.row_prefix for piece in pieces)), return_dtype=pl.String
    )
    rows = rows.with_columns(place=pl.format("{}{}", prefix, "source_row"), value=value.str.strip_suffix(".0"))
    versions = pl.format("{} ({})", "value", "place").drop_nulls().head(4).str.join(", ").over(KEY)
    hint = ""
    if any(piece.is_named_by_file for piece in pieces):
        hint = f"; if these are different companies, name the company_id column with {option('mapping')}"
    message = pl.format(
        "the period {} to {} is given more than once, and {} differs: {}{}",
        *("period_start", "period_end", "disputed", versions, pl.lit(hint)),
    )
    issues = rows.sort(*KEY, "piece", "source_row").select(
        "place", "company_id", "period_end", code=pl.lit("duplicate_disagrees"), message=message
    )
    context.findings.add_rows("rejected", issues.unique(maintain_order=True))


def _origins(
    pieces: list[Piece], derivations: dict[str, list[str]], stored: list[str], context: Context
) -> pl.DataFrame:
    is_one_company = len({piece.company_id for piece in pieces}) == 1
    stated: dict[str | None, dict[str, list[str]]] = {}
    for piece in sorted(pieces, key=lambda piece: not piece.is_titled):
        of_company = stated.setdefault(None if is_one_company else piece.company_id, {})
        for name, origin in piece.origins.items():
            of_company.setdefault(name, []).append(origin)
    rows = []
    for company_id, places in stated.items():
        if "cash_flow_depreciation" not in places and "depreciation" in places:
            places["cash_flow_depreciation"] = places["depreciation"]
        for name in stored:
            if name in ITEMS and (origin := _describe(name, places, derivations)):
                rows.append((context.findings.source, company_id, name, origin))
    for name, ways in derivations.items():
        context.findings.note("derived", None, name, "; ".join(ways))
    return pl.DataFrame(rows, schema=ORIGINS, orient="row")


def _describe(name: str, places: dict[str, list[str]], derivations: dict[str, list[str]], depth: int = 0) -> str:
    texts = [listed(list(dict.fromkeys(places[name])), 4)] if name in places else []
    for way in derivations.get(name, []) if depth < 2 else []:
        words = [
            f"{word} [{_describe(word, places, derivations, depth + 1)}]"
            if word in AMOUNTS and word not in ITEMS
            else word
            for word in way.split()
        ]
        is_correction = way.startswith("left out") or " added" in way
        texts.append(("" if is_correction else "where blank, " if name in places else "derived: ") + " ".join(words))
    return "; ".join(texts)

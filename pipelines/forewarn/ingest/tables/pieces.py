"""What one table of a file yields, before the file's tables are joined."""

from dataclasses import dataclass, field

import polars as pl

from forewarn.ingest.options import ReadOptions
from forewarn.ingest.tables.findings import Findings
from forewarn.ingest.tables.vocabulary import Vocabulary

KEY = ["company_id", "scope", "period_start", "period_end"]


@dataclass(frozen=True)
class Context:
    options: ReadOptions
    vocabulary: Vocabulary
    findings: Findings


@dataclass(frozen=True)
class Piece:
    # KEY, `currency`, `source_row`, details of the company, and items and parts that are scaled and signed.
    records: pl.DataFrame
    origins: dict[str, str]
    # How a message names this table's rows, as in "sheet 'Bilans', row ".
    row_prefix: str
    # Set where the whole table is about one company.
    company_id: str | None = None
    lines: pl.DataFrame = field(default_factory=pl.DataFrame)
    is_plain: bool = False
    # A form under a statement's title, which a summary of the same figures must give way to.
    is_titled: bool = False
    is_named_by_file: bool = False
    # Balances may stand apart from the flows of their period, under its end date alone.
    has_loose_balances: bool = False

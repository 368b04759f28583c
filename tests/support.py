"""Made-up statements, and short ways to run forewarn on them."""

import io
import json
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import polars as pl

import forewarn
from forewarn.cli import main

WORKED = Path(__file__).parent / "data" / "worked"

# Round figures that tie: current ratio 2, debt ratio 0.4, return on assets 0.08.
SOUND = {
    "total_assets": 1000.0,
    "fixed_assets": 400.0,
    "current_assets": 600.0,
    "inventories": 100.0,
    "short_term_receivables": 200.0,
    "equity": 600.0,
    "share_capital": 100.0,
    "long_term_liabilities": 100.0,
    "short_term_liabilities": 300.0,
    "revenue": 2000.0,
    "operating_costs": 1880.0,
    "depreciation": 40.0,
    "profit_on_sales": 120.0,
    "operating_profit": 120.0,
    "financial_costs": 20.0,
    "interest_expense": 20.0,
    "profit_before_tax": 100.0,
    "net_profit": 80.0,
}
FAILING = SOUND | {
    "equity": -300.0,
    "short_term_liabilities": 1200.0,
    "operating_costs": 2500.0,
    "profit_on_sales": -500.0,
    "operating_profit": -500.0,
    "profit_before_tax": -520.0,
    "net_profit": -520.0,
}


def statement(company="A", year=2023, like=SOUND, **changes):
    period = {} if "period_end" in changes else {"year": year}
    return {"company_id": company, **period, **like, **changes}


def frame(*rows):
    return pl.DataFrame(rows, infer_schema_length=None)


def write_table(path, *rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    frame(*rows).write_csv(path)
    return path


def load(warehouse, *rows, name="statements.csv", **options):
    """Puts the rows in the inbox, and runs."""
    write_table(warehouse / "inbox" / name, *rows)
    return forewarn.run(warehouse=warehouse, **options)


def query(warehouse, sql):
    with forewarn.connect(warehouse) as db:
        return db.execute(sql).fetchall()


def value(warehouse, sql):
    ((only,),) = query(warehouse, sql)
    return only


@dataclass
class Outcome:
    status: int
    stdout: str
    stderr: str

    @property
    def rows(self):
        return json.loads(self.stdout)


def command(*arguments):
    """Runs a command line in this process."""
    streams = [io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2)]
    status = 0
    with redirect_stdout(streams[0]), redirect_stderr(streams[1]):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, *(stream.buffer.getvalue().decode() for stream in streams))


RESULT_TABLES = ("companies", "statements", "statement_lines", "indicators", "scores", "risk_flags", "data_issues")


def results(warehouse, tables=RESULT_TABLES):
    """The published results, in an order that can be compared."""
    with forewarn.connect(warehouse) as db:
        return {table: db.execute(f"from {table} order by all").fetchall() for table in tables}


def process(*arguments, **options):
    """Runs a command line as a process of its own."""
    line = [sys.executable, "-m", "forewarn", *map(str, arguments)]
    done = subprocess.run(line, capture_output=True, text=True, timeout=300, check=False, **options)
    return Outcome(done.returncode, done.stdout, done.stderr)

"""Times whole processes against floors from the same run, and prints a Markdown table.

Usage: python -m tests.benchmarks [million] [filings] [ten-million] [toolkit] [prefect]
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

REPEATS = int(os.environ.get("REPEATS", "3"))
TOOLKIT = Path(sys.prefix) / "financetoolkit"


@dataclass
class Cost:
    seconds: float
    gigabytes: float = 0

    def __str__(self):
        return f"{self.seconds:.2f} s" + (f", {self.gigabytes:.1f} GB" if self.gigabytes >= 0.5 else "")


def python(code, **options):
    """In a process of its own, so that this one stays small."""
    return subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def floor(setup, work):
    """Only the work is timed: a floor pays for no start-up."""
    code = f"{setup}\nimport time\nstart = time.perf_counter()\n{work}\nprint(time.perf_counter() - start)"
    return Cost(statistics.median(float(python(code)) for _ in range(REPEATS)))


def forewarn(*arguments, before=lambda: None, repeats=REPEATS, env=None):
    costs = []
    for _ in range(repeats):
        before()
        os.sync()
        with tempfile.TemporaryFile() as log:
            start = time.perf_counter()
            line = [sys.executable, "-m", "forewarn", *map(str, arguments)]
            child = subprocess.Popen(line, stdout=log, stderr=log, env=env)
            _, status, usage = os.wait4(child.pid, 0)
            costs.append(
                Cost(time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6))
            )
            if status:
                log.seek(0)
                sys.exit(log.read().decode())
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.gigabytes for cost in costs))


def report(work, cost, base=None, base_name="", target=""):
    against = f"{base_name}, {base.seconds:.2f} s | {cost.seconds / base.seconds:.2f}×" if base else " | "
    print(f"| {work} | {cost} | {against} | {target} |", flush=True)


def write_statements(path, *arguments):
    python(f"from tests.benchmarks.inputs import statements\nstatements{arguments}.write_parquet({str(path)!r})")
    return path


def fresh_run(inputs, warehouse, *options, **how):
    def clear():
        shutil.rmtree(warehouse, ignore_errors=True)

    return forewarn("run", inputs, "--warehouse", warehouse, *options, before=clear, **how)


def million(folder):
    table, warehouse = write_statements(folder / "million.parquet", 200_000, 5), folder / "million"
    copying = floor("import duckdb", f"""duckdb.sql("copy (from '{table}') to '{folder}/copy.parquet'")""")
    full = fresh_run(table, warehouse, "--no-prefect")
    report("1M company-periods", full, copying, "DuckDB copies the file", "15×, 4 GB")

    def restore():
        shutil.rmtree(folder / "night", ignore_errors=True)
        shutil.copytree(warehouse, folder / "night")

    news = write_statements(folder / "news.parquet", 200_000, 1, 2025, 20)
    night = forewarn("run", table, news, "--no-prefect", "--warehouse", folder / "night", before=restore)
    report("10,000 new periods", night, full, "the full run", "0.33×")
    place = ["--warehouse", warehouse]
    report("Nothing new", forewarn("run", table, "--no-prefect", *place), target="about 1 s")
    company = python("from tests.benchmarks.inputs import nips\nprint(nips(123_456)[-1])").strip()
    report("`screen`", forewarn("screen", *place), target="about 1 s")
    report("`explain`", forewarn("explain", company, *place), target="about 1 s")
    report("One company's `report`", forewarn("report", company, "-o", folder / "page.html", *place), target="3 s")
    report("The dashboard of 200,000 companies", forewarn("report", "-o", folder / "all.html", *place, repeats=1))
    return full


def ten_million(folder, one_million):
    table = write_statements(folder / "ten_million.parquet", 2_000_000, 5)
    cost = fresh_run(table, folder / "ten_million", "--no-prefect", repeats=1)
    report("10M company-periods", cost, one_million, "the 1M run", "12×, 8 GB")


def filings(folder):
    inbox = folder / "filings"
    setup = f"from pathlib import Path\ninbox = Path({str(inbox)!r})"
    python(f"{setup}\nfrom tests.benchmarks.inputs import write_filings\nwrite_filings(inbox, 5000)")
    parsing = floor(
        f"{setup}\nfrom lxml import etree\nparser = etree.XMLParser(huge_tree=True)",
        "for path in inbox.iterdir(): etree.parse(path, parser)",
    )
    report("5,000 XML filings", fresh_run(inbox, folder / "xml", "--no-prefect"), parsing, "lxml parses them", "1×")


def toolkit():
    if not TOOLKIT.is_dir():
        sys.exit("`make bench` installs FinanceToolkit for this comparison")
    path = os.pathsep.join([os.environ.get("PYTHONPATH", ""), str(TOOLKIT)])
    output = python("from tests.benchmarks.toolkit import compare\ncompare()", env=os.environ | {"PYTHONPATH": path})
    ours, theirs = (Cost(float(seconds)) for seconds in output.split()[-2:])
    report("`forewarn.score`, 10,000 rows", ours, theirs, "FinanceToolkit's four models", "0.33×")


def prefect(folder):
    table = write_statements(folder / "small.parquet", 10, 5)
    env = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
    env["PREFECT_HOME"] = str(folder / "prefect")
    report("50 rows, without Prefect", fresh_run(table, folder / "small", "--no-prefect"))
    report("50 rows, on Prefect's first temporary server", fresh_run(table, folder / "small", env=env, repeats=1))
    report("50 rows, on a later one", fresh_run(table, folder / "small", env=env))


def main():
    wanted = sys.argv[1:] or ["million", "filings", "ten-million", "toolkit", "prefect"]
    print("| Work | Took | Floor | Ratio | Target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="forewarn-bench-") as name:
        folder = Path(name)
        if {"million", "ten-million"} & set(wanted):
            one_million = million(folder)
        if "filings" in wanted:
            filings(folder)
        if "ten-million" in wanted:
            ten_million(folder, one_million)
        if "toolkit" in wanted:
            toolkit()
        if "prefect" in wanted:
            prefect(folder)


main()

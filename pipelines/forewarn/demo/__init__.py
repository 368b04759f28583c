"""A small portfolio to try forewarn on: three published examples and some made-up companies."""

import shutil
from pathlib import Path

from forewarn.errors import UsageError
from forewarn.record.warehouse import Warehouse

_FILES = Path(__file__).parent


def lay_out_demo(warehouse: Warehouse) -> None:
    holdings = warehouse.portfolios / "demo_loans.csv"
    manifest = warehouse.read_manifest()
    if manifest and manifest.runs and not holdings.exists():
        raise UsageError(
            f"{warehouse.folder} holds real data, which made-up companies must not join; use another folder"
        )
    shutil.copytree(_FILES / "portfolio", warehouse.inbox, dirs_exist_ok=True, copy_function=shutil.copyfile)
    warehouse.portfolios.mkdir(exist_ok=True)
    shutil.copyfile(_FILES / "loans.csv", holdings)
    shutil.copyfile(_FILES / "inflation.csv", warehouse.inflation)

"""The package as users get it. Its dependencies are borrowed from the environment of the tests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import process

pytestmark = pytest.mark.slow

CHECKOUT = Path(__file__).parents[2]


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", *arguments, "-q", "--no-deps", "--no-build-isolation"], check=True)


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_installed_demo_runs_from_an_empty_folder(tmp_path, way):
    if way == "wheel":
        pip("wheel", CHECKOUT, "--wheel-dir", tmp_path)
        (package,) = tmp_path.glob("*.whl")
    elif (CHECKOUT / ".git").exists():
        package = f"git+{CHECKOUT.as_uri()}"
    else:
        pytest.skip("this copy is not a git checkout")
    pip("install", package, "--target", tmp_path / "site")
    (tmp_path / "empty").mkdir()
    outside = {"cwd": tmp_path / "empty", "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}

    where = [sys.executable, "-c", "from forewarn.engine import SQL_FOLDER; print(SQL_FOLDER)"]
    assert subprocess.check_output(where, text=True, **outside).strip() == str(tmp_path / "site" / "forewarn" / "sql")
    outcome = process("demo", "--no-prefect", **outside)
    assert outcome.status == 0, outcome.stderr
    assert "AUDIT" in outcome.stdout

"""Where things are in a warehouse, and its manifest: the one file whose replacement commits a run."""

import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from forewarn.errors import ForewarnError

FORMAT_VERSION = 1
DEMO_FOLDER = "forewarn-demo"


@dataclass(frozen=True)
class Manifest:
    format_version: int = FORMAT_VERSION
    # The Parquet files of each table of the record. A file that is not listed belongs to an unfinished run.
    parts: dict[str, list[str]] = field(default_factory=dict)
    # The rows of the `runs` table.
    runs: list[dict[str, Any]] = field(default_factory=list)
    published_run: int = 0
    # Periods scored since the database was last built afresh: about as many as lie dead in it.
    updated_periods: int = 0
    # Hashes of the models, SQL and settings that the published results came from.
    definitions: dict[str, str] = field(default_factory=dict)
    # How many warnings of each code the published `data_issues` holds.
    warnings: dict[str, int] = field(default_factory=dict)
    side_files: list[str] = field(default_factory=list)
    # Files that are committed but may still be in the staging folder.
    pending: list[str] = field(default_factory=list)

    @property
    def last_run(self) -> int:
        return int(self.runs[-1]["run_id"]) if self.runs else 0


@dataclass(frozen=True)
class Warehouse:
    folder: Path

    @classmethod
    def at(cls, folder: str | os.PathLike[str] | None = None) -> "Warehouse":
        return cls(Path(folder or os.environ.get("FOREWARN_WAREHOUSE") or "warehouse").expanduser().resolve())

    @property
    def database(self) -> Path:
        return self.folder / "forewarn.duckdb"

    @property
    def inbox(self) -> Path:
        return self.folder / "inbox"

    @property
    def portfolios(self) -> Path:
        return self.folder / "portfolios"

    @property
    def inflation(self) -> Path:
        return self.folder / "inflation.csv"

    @property
    def settings(self) -> Path:
        return self.folder / "forewarn.toml"

    @property
    def exports(self) -> Path:
        return self.folder / "exports"

    @property
    def record(self) -> Path:
        return self.folder / "record"

    @property
    def manifest(self) -> Path:
        return self.record / "manifest.json"

    @property
    def staging(self) -> Path:
        return self.folder / ".staging"

    @property
    def own_paths(self) -> list[Path]:
        """What is never a statement file."""
        return [self.database, self.settings, self.inflation, self.portfolios, self.exports, self.record]

    def staged(self, path: Path) -> Path:
        """Where a file of the warehouse is written before it is published."""
        return self.staging / path.relative_to(self.folder)

    def read_manifest(self) -> Manifest | None:
        try:
            fields = json.loads(self.manifest.read_bytes())
            self.check_format(fields["format_version"])
            return Manifest(**fields)
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (ValueError, KeyError, TypeError) as error:
            raise ForewarnError(f"{self.manifest}: damaged ({error}); restore record/ from a backup") from error

    def write_manifest(self, manifest: Manifest) -> None:
        draft = self.manifest.with_suffix(".draft")
        draft.write_text(json.dumps(asdict(manifest), indent=1), encoding="utf-8")
        flush_to_disk(draft)
        draft.replace(self.manifest)
        flush_to_disk(self.record)

    def check_format(self, version: int) -> None:
        if version > FORMAT_VERSION:
            raise ForewarnError(
                f"{self.folder}: this warehouse has format version {version}, which is newer than this forewarn "
                f"knows ({FORMAT_VERSION}). Upgrade forewarn; nothing was changed."
            )


def flush_to_disk(path: Path) -> None:
    """So that a power cut cannot leave a manifest that names unwritten files."""
    if path.is_dir() and os.name == "nt":
        return
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)

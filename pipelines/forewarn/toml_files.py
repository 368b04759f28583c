"""Reads the user's TOML files into checked objects, with errors that name the file and the key."""

import tomllib
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from forewarn.errors import ForewarnError

Shape = TypeVar("Shape", bound=BaseModel)

_PLAINER = {"extra_forbidden": "unknown key", "missing": "this key is required"}


def load_toml(path: Path, shape: type[Shape]) -> Shape:
    try:
        return shape.model_validate(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except UnicodeDecodeError as error:
        raise ForewarnError(f"{path}: byte {error.start} is not UTF-8; save the file as UTF-8") from error
    except tomllib.TOMLDecodeError as error:
        raise ForewarnError(f"{path}: not valid TOML: {error}") from error
    except ValidationError as error:
        raise ForewarnError(describe_faults(str(path), error)) from error


def describe_faults(source: str, error: ValidationError) -> str:
    lines = []
    for fault in error.errors():
        key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"] if part != "[key]")
        cause = _PLAINER.get(fault["type"], fault["msg"].removeprefix("Value error, "))
        lines.append(f"{source}: {key.lstrip('.')}: {cause}")
    return "\n".join(lines)

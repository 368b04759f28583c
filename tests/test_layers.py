import ast
from pathlib import Path

import forewarn

# A stage may import those before it.
STAGES = [
    "dictionary",
    "ingest",
    "record",
    "derive",
    "scoring",
    "publish",
    "job",
    "queries",
    "reports",
    "evidence",
    "cli",
]


def test_imports_follow_the_flow_of_data():
    package = Path(forewarn.__file__).parent
    backwards = [
        f"{path.relative_to(package)} imports {node.module}"
        for position, stage in enumerate(STAGES)
        for path in (package / stage).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        and any(f"{node.module}.".startswith(f"forewarn.{later}.") for later in STAGES[position + 1 :])
    ]
    assert backwards == []

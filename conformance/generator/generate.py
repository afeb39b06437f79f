#!/usr/bin/env python3
"""Writes the vector files from the formats alone; with --check, only compares them."""

import argparse
import importlib
import sys
from pathlib import Path

from model import Group

HERE = Path(__file__).resolve().parent


def groups() -> list[Group]:
    """Each module in groups/ builds the file of the same name."""
    names = sorted(path.stem for path in (HERE / "groups").glob("*.py"))
    return [importlib.import_module(f"groups.{name}").g for name in names]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a file differs from what would be written")
    check = parser.parse_args().check
    stale = []
    for group in groups():
        path, text = HERE.parent / "vectors" / f"{group.path}.json", group.to_json()
        if not check:
            path.write_text(text, encoding="utf-8", newline="\n")
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            stale.append(path)
    for path in stale:
        print(f"{path} is not what the generator writes; run {sys.argv[0]}", file=sys.stderr)
    return 1 if stale else 0


if __name__ == "__main__":
    sys.exit(main())

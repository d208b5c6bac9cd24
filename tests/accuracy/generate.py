#!/usr/bin/env python3
"""Runs generated programs in CPython 3.11, and exits with 1 if one does what a jumpscope binary ruled out."""

import argparse
import sys
from pathlib import Path

from generated.generator import all_patterns
from generated.search import Search, search


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--seed", type=int, default=Search.seed, help="the first program's seed; the next has one more")
    parser.add_argument("--count", type=int, default=Search.count, help="how many programs to try")
    parser.add_argument(
        "--shrink", type=int, default=Search.shrink, help="how many failing programs to shrink and print"
    )
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write each failing program to FOLDER/SEED")
    names = [pattern.name for pattern in all_patterns()]
    about = f"leave out these patterns, which gives each seed another program: {', '.join(names)}"
    parser.add_argument("--without", nargs="+", default=[], choices=names, metavar="PATTERN", help=about)
    given = parser.parse_args()
    if not given.binary.is_file():
        parser.error(f"there is no binary at {given.binary}")
    figures = search(
        given.binary.resolve(), Search(given.seed, given.count, given.shrink, (*given.without,), given.keep)
    )
    print(", ".join(f"{name} {value}" for name, value in figures.items()))
    return int(figures["failing"] > 0)


if __name__ == "__main__":
    sys.exit(main())

"""The table of figures, on standard output. Details and missed bars go to standard error."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from statistics import median

from harness import Failure, TooSlow
from projects import PEERS

MEASURES = {"cpu": "Processor time", "wall": "Wall time", "mib": "Peak memory"}
# Some of the measures, in seconds and MiB.
Cost = Mapping[str, float]


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def medians(costs: Sequence[Cost]) -> Cost:
    return {measure: median(cost[measure] for cost in costs) for measure in MEASURES if measure in costs[0]}


def amount(measure: str, value: float) -> str:
    if measure == "mib":
        return f"{value:,.0f} MiB"
    return f"{value:.2f} s" if value >= 1 else f"{value * 1000:.0f} ms"


class Report:
    """Prints the table row by row, and remembers what failed or was over its bar."""

    def __init__(self) -> None:
        self.missed: list[str] = []
        self.columns = [column for title in MEASURES.values() for column in (title, *(f"÷ {peer}" for peer in PEERS))]
        self.row("Work", self.columns)
        self.row("---", ["---:"] * len(self.columns))

    def row(self, title: str, cells: Sequence[str]) -> None:
        padding = [""] * (len(self.columns) - len(cells))
        print(f"| {' | '.join([title, *cells, *padding])} |", flush=True)

    def judge(self, title: str, value: float, bar: float) -> float:
        if value > bar:
            self.missed.append(f"{title}: {value:.2f}, over {bar}")
        return value

    def compare(self, title: str, cost: Cost, peers: Mapping[str, Cost], bars: Cost | None = None) -> None:
        """A cost, and its ratio to that of each peer that finished. The bars are on the ratios to ty."""
        cells = []
        for measure, name in MEASURES.items():
            ratios = {peer: cost[measure] / theirs[measure] for peer, theirs in peers.items() if measure in cost}
            cells.append(amount(measure, cost[measure]) if measure in cost else "")
            cells += [f"{ratios[peer]:.2f}" if peer in ratios else "" for peer in PEERS]
            if bars and measure in bars and "ty" in ratios:
                self.judge(f"{title}, {name.lower()} ÷ ty", ratios["ty"], bars[measure])
        self.row(title, cells)

    def ratios(self, title: str, **ratios: float) -> None:
        """Ratios between two of Jumpscope's own costs."""
        cells = [f"{ratios[measure]:.2f}×" if measure in ratios else "" for measure in MEASURES]
        self.row(title, [cell for ratio in cells for cell in (ratio, *[""] * len(PEERS))])

    def fail(self, title: str, failure: Failure) -> None:
        self.missed.append(f"{title}: {' '.join(str(failure).split())}")
        self.row(title, [str(failure) if isinstance(failure, TooSlow) else "failed"])

"""Waveforms, as levels and the times at which they begin."""

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from model import Record, wrap

Change = tuple[float, str]


@dataclass
class Wire:
    """Levels are H, L and N. Times are ticks, and are rounded only when written."""

    changes: list[Change] = field(default_factory=list)
    end: float = 0

    def hold(self, level: str, ticks: float) -> "Wire":
        if ticks > 0 and (not self.changes or self.changes[-1][1] != level):
            self.changes.append((self.end, level))
        self.end += ticks
        return self

    def play(self, levels: Iterable[str], ticks: float) -> "Wire":
        for level in levels:
            self.hold(level, ticks)
        return self

    def until(self, level: str, time: float) -> "Wire":
        assert time >= self.end, "a wire carries one thing at a time"
        return self.hold(level, time - self.end)

    def at(self, time: float) -> str:
        return [level for start, level in self.changes if start <= time][-1]

    def warped(self, move: Callable[[float, str], float]) -> "Wire":
        """Moves each edge, given its time and the level that it begins."""
        return Wire(self.changes[:1] + [(move(time, level), level) for time, level in self.changes[1:]], self.end)

    def delayed(self, ticks: float) -> "Wire":
        return self.warped(lambda time, _: time + ticks)

    def widened(self, ticks: float) -> "Wire":
        """Makes every high pulse longer, as a shifted threshold does."""
        return self.warped(lambda time, level: time + (ticks if level == "L" else 0))

    def jittered(self, ticks: float) -> "Wire":
        noise = random.Random(1971)
        return self.warped(lambda time, _: time + (2 * noise.random() - 1) * ticks)

    def renamed(self, old: str, new: str) -> "Wire":
        return Wire([(time, level.translate(str.maketrans(old, new))) for time, level in self.changes], self.end)

    def inverted(self) -> "Wire":
        return self.renamed("HL", "LH")

    def forced(self, level: str, start: float, ticks: float) -> "Wire":
        before = [change for change in self.changes if change[0] < start]
        after = [change for change in self.changes if change[0] > start + ticks]
        return Wire([*before, (start, level), (start + ticks, self.at(start + ticks)), *after], self.end)

    def glitched(self, start: float, ticks: float) -> "Wire":
        return self.forced("L" if self.at(start) == "H" else "H", start, ticks)

    def cut(self, start: float, end: float) -> "Wire":
        kept = [(time - start, level) for time, level in self.changes if start < time < end]
        return Wire([(0, self.at(start)), *kept], end - start)

    def text(self) -> list[str]:
        times = [int(time + 0.5) for time, _ in self.changes] + [int(self.end + 0.5)]
        runs: list[tuple[str, int]] = []
        for (_, level), start, end in zip(self.changes, times, times[1:]):
            assert end >= start, "edges have changed places"
            if runs and runs[-1][0] == level:
                runs[-1] = (level, runs[-1][1] + end - start)
            elif end > start:
                runs.append((level, end - start))
        return wrap(" ".join(f"{level}{ticks}" for level, ticks in runs))


def levels(bits: str) -> str:
    return bits.translate(str.maketrans("01", "LH", " "))


def span(start: float, end: float, sample_rate: int) -> Record:
    return {"start": round(start / sample_rate, 12), "end": round(end / sample_rate, 12)}

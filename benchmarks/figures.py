"""A measured figure beside its target."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    work: str
    value: float
    unit: str
    detail: str = ""
    most: float | None = None
    least: float | None = None

    @property
    def met(self) -> bool:
        return (self.most is None or self.value <= self.most) and (self.least is None or self.value >= self.least)

    def row(self) -> str:
        """Of a Markdown table."""
        bound = f"≤ {self.most:g}" if self.most is not None else f"≥ {self.least:g}" if self.least is not None else ""
        value = f"{self.value:.1f}" if self.value < 100 and self.value % 1 else f"{self.value:.0f}"
        if self.unit == "×" and self.value < 2:
            value = f"{self.value:.2f}"
        cells = [self.work, f"{value} {self.unit}".strip() + ("" if self.met else ", **missed**"), bound, self.detail]
        return f"| {' | '.join(cells)} |"


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.1 else f"{seconds * 1000:,.0f} ms"

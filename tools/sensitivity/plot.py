# SPDX-License-Identifier: GPL-2.0
"""The results as SVG, with a panel for each signal."""

from itertools import groupby
from typing import Iterator, NamedTuple

COLOURS = {
    "fx828": "#0072b2",
    "fx803": "#e69f00",
    "cmx823": "#009e73",
    "fx429a": "#cc79a7",
    "cmx880": "#d55e00",
    "multimon-ng": "#555",
}
COLUMNS = 3
WIDTH, HEIGHT = 220, 150
PITCH_X, PITCH_Y = 275, 205


class Point(NamedTuple):
    """What one receiver made of the calls at one signal-to-noise ratio."""

    signal: str
    receiver: str
    ratio_db: int
    calls: int
    heard: int
    wrong: int


def panel(points: list[Point]) -> Iterator[str]:
    ratios = sorted({p.ratio_db for p in points})

    def x(db: int) -> int:
        return WIDTH * (db - ratios[0]) // (ratios[-1] - ratios[0])

    def y(share: float) -> int:
        return round(HEIGHT * (1 - min(share, 1)))

    yield f'<text x="{WIDTH // 2}" y="-10">{points[0].signal}</text>'
    for db in ratios:
        yield f'<path stroke="#ddd" d="M{x(db)} 0v{HEIGHT}"/>'
        yield f'<text x="{x(db)}" y="{HEIGHT + 16}">{db}</text>'
    for share in 0, 0.5, 1:
        yield f'<path stroke="#ddd" d="M0 {y(share)}h{WIDTH}"/>'
        yield f'<text x="-20" y="{y(share) + 4}">{share:.0%}</text>'
    # Lines often coincide, so each is thinner than the last.
    for n, (receiver, group) in enumerate(
        groupby(points, lambda p: p.receiver)
    ):
        line = list(group)
        pen = f'stroke="{COLOURS[receiver]}" stroke-width="{3.5 - n / 2}"'
        heard = " ".join(
            f"{x(p.ratio_db)},{y(p.heard / p.calls)}" for p in line
        )
        wrong = " ".join(
            f"{x(p.ratio_db)},{y(p.wrong / p.calls)}" for p in line
        )
        yield f'<polyline fill="none" {pen} points="{heard}"/>'
        if any(p.wrong for p in line):
            pen += ' stroke-dasharray="4 3"'
            yield f'<polyline fill="none" {pen} points="{wrong}"/>'


def svg(points: list[Point]) -> Iterator[str]:
    panels = [list(group) for _, group in groupby(points, lambda p: p.signal)]
    width, height = (
        COLUMNS * PITCH_X + 10,
        -(-len(panels) // COLUMNS) * PITCH_Y + 65,
    )
    key = " ".join(
        f'<tspan dx="8" fill="{c}">{name}</tspan>'
        for name, c in COLOURS.items()
    )

    yield '<svg xmlns="http://www.w3.org/2000/svg"'
    yield f' width="{width}" height="{height}"'
    yield ' font-family="sans-serif" font-size="12" text-anchor="middle">'
    yield '<rect width="100%" height="100%" fill="white"/>'
    yield f'<text x="{width // 2}" y="18">Calls heard (solid) and wrong'
    yield f"(dashed, if any); the chips are models: {key}</text>"
    yield f'<text x="{width // 2}" y="{height - 12}">'
    yield "signal-to-noise ratio in 5 kHz, dB</text>"
    for n, one in enumerate(panels):
        left, top = 50 + n % COLUMNS * PITCH_X, 60 + n // COLUMNS * PITCH_Y
        yield f'<g transform="translate({left} {top})">'
        yield from panel(one)
        yield "</g>"
    yield "</svg>"

# SPDX-License-Identifier: GPL-2.0
"""The share of calls heard, and wrong, against the signal-to-noise ratio."""

import argparse
import csv
import json
import re
import subprocess
import sys
from itertools import groupby
from pathlib import Path
from random import Random
from typing import Callable, Iterable, Iterator

from plot import Point, svg
from signals import SIGNALS, Call, Signal

LAB = Path(__file__).resolve().parents[1] / "lab" / "cml-lab"
RATE = 22050  # what multimon-ng takes
HEADROOM_DB = 12  # the audio is this far below the level at the chip
ZERO_DB_RMS = 0.25  # of full scale, in cmlsim's audio
MARGIN_S = 0.25  # of silence, which cmlsim renders before a scene
EARLY_S = 0.3  # by which a report may be quicker than the first one was


def run(work: Path, *command: object) -> str:
    result = subprocess.run(
        [str(word) for word in command],
        cwd=work,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    if result.returncode:
        sys.exit(f"sensitivity: {command[0]} failed:\n{result.stdout}")
    return result.stdout


def scene_of(
    calls: list[Call], period_s: float, db: int, first: int = 0
) -> Iterator[str]:
    for n, call in enumerate(calls, first):
        for item in call.items:
            yield (
                f"{n * period_s + item.start_s:.6f} {item.length_s:.6f} "
                + item.text.format(db=db)
            )


def write_lines(path: Path, lines: Iterable[str]) -> None:
    path.write_text("".join(line + "\n" for line in lines))


def make_noise(work: Path, length_s: float) -> float:
    """Make noise.wav, white up to 5 kHz, and return its rms."""
    run(
        work,
        "sox",
        "-R",
        "-r",
        4 * RATE,
        "-n",
        "-r",
        RATE,
        "-b",
        16,
        "noise.wav",
        "synth",
        length_s,
        "whitenoise",
        "rate",
        RATE,
        "sinc",
        -5000,
    )
    return float(
        re.findall(
            r"RMS +amplitude: +(\S+)",
            run(work, "sox", "noise.wav", "-n", "stat"),
        )[0]
    )


def multimon(
    work: Path,
    decoder: str,
    read: Callable[[str], list[str]],
    calls: list[Call],
) -> tuple[int, int]:
    """It gives no times, so each line is searched for every call."""
    run(work, "sox", "mixed.wav", "-t", "raw", "mixed.raw")
    lines = read(
        run(work, "multimon-ng", "-q", "-a", decoder, "-t", "raw", "mixed.raw")
    )
    return (
        sum(any(call.content in line for line in lines) for call in calls),
        sum(not any(call.content in line for call in calls) for line in lines),
    )


def prepare(work: Path, signal: Signal, calls: list[Call]) -> list[Point]:
    """Write the signal's scene, and return multimon-ng's results.

    The first call comes once without noise, to tell the time by. Then all the
    calls come at each ratio. A pause of one period goes before each.
    """
    block_s = (len(calls) + 1) * signal.period_s
    level_db = signal.level_db - HEADROOM_DB
    scene = list(
        scene_of(calls[:1], signal.period_s, signal.level_db, first=1)
    )
    points = []

    write_lines(
        work / "clean.scene", scene_of(calls, signal.period_s, level_db)
    )
    run(work, "cmlsim", "render", "--rate", RATE, "clean.scene", "clean.wav")
    noise_rms = make_noise(work, len(calls) * signal.period_s + MARGIN_S)
    for n, ratio_db in enumerate(signal.ratios_db):
        gain = ZERO_DB_RMS * 10 ** ((level_db - ratio_db) / 20) / noise_rms
        run(
            work,
            "sox",
            "-R",
            "-m",
            "-v",
            1,
            "clean.wav",
            "-v",
            gain,
            "noise.wav",
            "mixed.wav",
        )
        run(
            work,
            "cmlsim",
            "scene",
            "--signals",
            signal.kind,
            "--gain",
            HEADROOM_DB,
            "mixed.wav",
            "-o",
            "mixed.scene",
        )
        for line in (work / "mixed.scene").read_text().splitlines():
            start, rest = line.split(" ", 1)
            start_s = (
                float(start) - MARGIN_S + 3 * signal.period_s + n * block_s
            )
            scene.append(f"{start_s:.9f} {rest}")
        if signal.multimon:
            points.append(
                Point(
                    signal.title,
                    "multimon-ng",
                    ratio_db,
                    len(calls),
                    *multimon(work, *signal.multimon, calls),
                )
            )

    write_lines(work / f"{signal.name}.scene", scene)
    for name, text in signal.files.items():
        (work / name).write_text(text)
    return points


def listen(work: Path, signals: list[Signal], seed: int) -> None:
    """In one boot, the chips listen side by side to each signal."""
    steps = ["cd /share"]
    for signal in signals:
        steps += [
            f"{{ cmlsim set {chip} seed {seed} && "
            f"lab-listen {chip} {signal.name}.scene {signal.options} "
            f">{signal.name}.{chip} || touch /tmp/failed; }} &"
            for chip in signal.chips
        ]
        steps.append("wait")
    write_lines(work / "steps", [*steps, "[ ! -e /tmp/failed ]"])
    run(
        work,
        LAB,
        "run",
        "--minimal",
        "--timeout",
        86400,
        "--share",
        work,
        "sh /share/steps",
    )


def score(
    work: Path, signal: Signal, chip: str, calls: list[Call]
) -> Iterator[Point]:
    records = map(
        json.loads, (work / f"{signal.name}.{chip}").read_text().splitlines()
    )
    reports = [
        (record["time"], content)
        for record in records
        if (content := signal.read(record))
    ]
    if not reports or reports[0][1] != calls[0].content:
        sys.exit(f"sensitivity: the {chip} missed a clean {signal.name}")

    by_period: dict[int, set[str]] = {}
    for time, content in reports:
        period = int((time - reports[0][0] + EARLY_S) / signal.period_s)
        by_period.setdefault(period, set()).add(content)

    for n, ratio_db in enumerate(signal.ratios_db):
        first = 2 + n * (len(calls) + 1)
        got = [
            (call.content, by_period.get(first + i, set()))
            for i, call in enumerate(calls)
        ]
        yield Point(
            signal.title,
            chip,
            ratio_db,
            len(calls),
            sum(sent in contents for sent, contents in got),
            sum(bool(contents - {sent}) for sent, contents in got),
        )


def print_table(points: list[Point]) -> None:
    print(
        "Calls heard, with any wrong ones in brackets. The chips are models."
    )
    for title, group in groupby(points, lambda p: p.signal):
        rows = [list(row) for _, row in groupby(group, lambda p: p.receiver)]
        print(
            f"\n{f'{title}, of {rows[0][0].calls}':24}"
            + "".join(f"{p.ratio_db:5} dB" for p in rows[0])
        )
        for row in rows:
            cells = (
                f"{p.heard}({p.wrong})" if p.wrong else str(p.heard)
                for p in row
            )
            print(
                f"{row[0].receiver:24}"
                + "".join(f"{cell:>8}" for cell in cells)
            )


def main() -> None:
    names = [signal.name for signal in SIGNALS]
    parser = argparse.ArgumentParser(prog="sensitivity", description=__doc__)
    parser.add_argument(
        "output", type=Path, help="the directory for the CSV and the SVG"
    )
    parser.add_argument("--signals", nargs="+", choices=names, default=names)
    parser.add_argument("--calls", type=int, default=25, help="at each ratio")
    parser.add_argument(
        "--seed", type=int, default=1, help="of the calls and the models"
    )
    args = parser.parse_args()
    if not 1 <= args.calls <= 1000 or args.seed < 0:
        parser.error("give 1 to 1000 calls, and a seed that is not negative")

    signals = [signal for signal in SIGNALS if signal.name in args.signals]
    calls = {
        s.name: [s.make(random) for _ in range(args.calls)]
        for s in signals
        for random in [Random(args.seed)]
    }
    points: list[Point] = []
    work = args.output.resolve() / "work"
    work.mkdir(parents=True, exist_ok=True)
    others = {s.name: prepare(work, s, calls[s.name]) for s in signals}
    listen(work, signals, args.seed)
    for signal in signals:
        for chip in signal.chips:
            points += score(work, signal, chip, calls[signal.name])
        points += others[signal.name]

    with open(args.output / "sensitivity.csv", "w", newline="") as table:
        csv.writer(table).writerows([Point._fields, *points])
    write_lines(args.output / "sensitivity.svg", svg(points))
    print_table(points)


if __name__ == "__main__":
    main()

# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the measured rates against theory."""

from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rates import OVERHEAD_DB, WAVEFORMS, Point, Rates


def plot(axes: Axes, points: list[Point], style: str, label: str) -> None:
    seen = [point for point in points if point.rate > 0]
    axes.semilogy([p.x for p in seen], [p.rate for p in seen], style, label=label,
                  markersize=5, linewidth=1.2, fillstyle="none")


def finish(axes: Axes, x_label: str, y_label: str, legend_at: str) -> None:
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(alpha=0.3)
    axes.legend(loc=legend_at, fontsize="small")


def frame_errors(rates: Rates) -> Figure:
    figure = Figure(figsize=(7.5, 4.6), layout="constrained")
    axes = figure.subplots()
    plot(axes, rates["loss/epicast"], "o-", "epicast: 12 kHz off, anywhere in the guard")
    plot(axes, rates["loss/viterbi"], "s-", "plain Viterbi, perfect synchronisation")
    plot(axes, rates["loss/bound"], "k--", "union bound on plain Viterbi")
    plot(axes, rates["loss/framesync64"], "^-", "liquid-dsp framesync64")
    axes.plot([4.5], [0.01], "r*", label="target")
    axes.plot([4.5 - OVERHEAD_DB], [0.01], "rx",
              label="target, if only payload bits count")
    axes.set_ylim(3e-6, 1.2)
    finish(axes, "Es/N0 = Eb/N0 per bit into the encoder (dB)", "Share of frames lost",
           "lower right")
    return figure


def detection(rates: Rates) -> Figure:
    figure = Figure(figsize=(9, 4), layout="constrained")
    alarms, missed = figure.subplots(1, 2)

    alarms.loglog([1e-5, 1e-1], [1e-5, 1e-1], "k--", linewidth=1.2, label="theory")
    plot(alarms, rates["false_alarms"], "o", "measured")
    finish(alarms, "radio.false_alarm_rate", "Share of quiet slots heard as noise",
           "upper left")

    plot(missed, rates["missed/theory"], "k--", "theory for a tone")
    for waveform, marker in zip(WAVEFORMS, "os^x"):
        plot(missed, rates[f"missed/{waveform}"], marker, waveform)
    missed.plot([0], [1e-3], "r*", label="target")
    missed.set_ylim(1e-5, 1.5)
    finish(missed, "Jamming over the noise in its channel (dB)",
           "Share of jammed slots heard as silence", "lower left")
    return figure


def draw(rates: Rates, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # The same rates give the same file.
    matplotlib.rcParams["svg.hashsalt"] = "epicast"
    frame_errors(rates).savefig(folder / "frame-errors.svg", metadata={"Date": None})
    detection(rates).savefig(folder / "detection.svg", metadata={"Date": None})

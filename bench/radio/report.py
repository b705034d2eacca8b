# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints what the radio's benchmarks measured, beside the peers and the targets."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from plots import draw
from rates import WAVEFORMS, Rates, at, crossing, read_rates

Row = tuple[str, str, str, str]


def read_speeds(path: Path) -> dict[str, float]:
    """Millions of items in a second of CPU time: the median of the repetitions."""
    runs = json.loads(path.read_text())["benchmarks"]
    for run in runs:
        if run.get("error_occurred"):
            raise SystemExit(f"{run['name']}: {run['error_message']}")
    return {run["run_name"]: run["items_per_second"] / 1e6
            for run in runs if run.get("aggregate_name") == "median"}


def speed_rows(speed: dict[str, float]) -> Iterator[Row]:
    for rate in (3_125_000, 20_000_000, 25_000_000):
        ours = speed[f"select_channel/{rate}"]
        peer = speed[f"freq_xlating_fir_filter/{rate}"]
        yield (f"Channel selection from {rate / 1e6:g} MS/s",
               f"{ours:.0f} MS/s, {ours / peer:.1f}x",
               f"freq_xlating_fir_filter {peer:.0f} MS/s", "3x")
    peer = speed["framesync64"]
    for name, snr_db in (("strong", 20), ("weak", 4.5)):
        ours = speed[f"decode/{name}"]
        yield (f"Decoding a frame at {snr_db} dB",
               f"{1e3 / ours:.0f} ns a symbol, {ours / peer:.1f}x",
               f"framesync64 {1e3 / peer:.0f} ns", "10x")
    yield ("Giving up on a collision",
           f"{1e3 / speed['decode/collision']:.0f} ns a symbol", "", "")
    for name, title in (("noise", "noise"), ("full", "a frame in every cell")):
        ours, peer = speed[f"search_stream/{name}"], speed[f"framesync64_stream/{name}"]
        # Eight channels at two samples a symbol make as many samples as the band.
        yield (f"Searching 8 channels of {title}",
               f"{ours:.1f} MS/s, {ours / 3.125:.1f}x real time, {ours / peer:.1f}x",
               f"framesync64 {peer:.2f} MS/s", "3x real time")
    for size in (32, 256):
        yield (f"Busiest node at 20 MS/s, {size} bytes",
               f"{speed[f'busiest_node/20000000/{size}']:.0f} MS/s", "", "20 MS/s")
    for name, title in (("jam_every_channel", "Jamming 8 channels"),
                        ("render/clean", "Default channel, 4 bursts"),
                        ("render/rough", "Rough channel, 4 bursts")):
        yield title, f"{speed[name]:.0f} MS/s", "", ""


def rate_rows(rates: Rates) -> Iterator[Row]:
    loss = rates["loss/epicast"]
    yield "Frames lost at 4.5 dB an encoded bit", str(at(loss, 4.5)), "", "1%"
    yield "Frames lost at 4.5 dB a payload bit", str(at(loss, 2.85)), "", "1%"
    ours, ideal, peer = (crossing(rates[f"loss/{name}"], 0.01)
                         for name in ("epicast", "viterbi", "framesync64"))
    yield "Es/N0 for 1% lost", ours, f"ideal Viterbi {ideal}, framesync64 {peer}", ""
    yield ("The same for a search", crossing(rates["loss/search"], 0.01),
           f"slotted, version 2: {crossing(rates['loss/version_2'], 0.01)}", "1 dB more")
    yield "False frames in noise samples", str(rates["false_frames"][0]), "", "0"
    for point in rates["false_alarms"]:
        yield (f"False alarms when set to {point.x:g}", str(point), "",
               f"{point.x * point.trials:,.0f}")
    for margin_db in (0, 1):
        for waveform in WAVEFORMS:
            yield (f"Missed {waveform} at 0 dB, margin {margin_db} dB",
                   str(at(rates[f"missed_at_0_db/{waveform}"], margin_db)), "", "0.1%")
    for source in ("frames", *WAVEFORMS):
        silent = [point.x for point in rates[f"leak/{source}"] if point.rate == 0]
        yield (f"Silent between neighbours: {source}",
               f"at {max(silent):g} dB" if silent else "never", "", "35 dB")
    yield "Departures from the slot model", str(rates["departures"][0]), "", "0"


def print_table(rows: Iterator[Row]) -> None:
    table = [("Figure", "Measured", "Peer", "Target"), *rows]
    widths = [max(map(len, column)) for column in zip(*table)]
    for row in table:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("speed", "curves"))
    parser.add_argument("file", type=Path, help="the output of bench_radio_PART")
    parser.add_argument("--figures", type=Path, help="the folder to draw the curves in")
    options = parser.parse_args()
    if options.part == "speed":
        print_table(speed_rows(read_speeds(options.file)))
        return
    rates = read_rates(options.file)
    print_table(rate_rows(rates))
    if options.figures:
        draw(rates, options.figures)
        print(f"The curves are in {options.figures}.")


if __name__ == "__main__":
    main()

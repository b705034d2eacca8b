# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints epicast_scenario.block.yml. Each field's type and choices are its key's."""

from typing import Any

import yaml
from gnuradio.epicast import _native

# The keys that have a field, with its label, by tab. More Keys reaches the others.
FIELDS = {
    "": {
        "network.nodes": "Nodes",
        "network.channels": "Channels",
        "protocol.algorithm": "Algorithm",
        "protocol.profile": "Profile",
        "message.text": "Message",
        "message.file": "Message File",
        "seed": "Seed",
        "protocol.lookahead": "Lookahead (slots)",
        "protocol.max_slots": "Max Slots",
    },
    "Jammer": {
        "jammer.strategy": "Jammer",
        "jammer.budget": "Budget",
        "jammer.fraction": "Fraction of Channels",
        "jammer.file": "Trace File",
        "jammer.threshold_db": "Trace Threshold (dB)",
        "jammer.waveform": "Waveform",
        "jammer.power_db": "Power (dB)",
    },
    "Radio": {
        "radio.sample_rate": "Sample Rate (Hz)",
        "radio.payload_bytes": "Capacity (bytes)",
        "radio.guard_us": "Guard (µs)",
        "radio.false_alarm_rate": "False-Alarm Rate",
        "radio.noise_floor_db": "Noise Floor (dBFS)",
        "radio.noise_margin_db": "Floor Margin (dB)",
    },
    "Loopback": {
        "channel.snr_db": "Es/N0 (dB)",
        "channel.gain_spread_db": "Gain Spread (dB)",
        "channel.link_gains_db": "Link Gains (dB)",
        "channel.cfo_hz": "Frequency Offset (Hz)",
        "channel.clock_offset_us": "Clock Offset (µs)",
        "channel.drift_ppm": "Clock Drift (ppm)",
        "channel.delay_us": "Path Delay (µs)",
        "channel.echo_db": "Echoes (dB)",
        "channel.echo_delay_us": "Echo Delay (µs)",
        "channel.fading_slots": "Fading Block (slots)",
        "channel.dc_offset_db": "DC Offset (dB)",
        "channel.iq_image_db": "IQ Image (dB)",
        "channel.headroom_db": "Headroom (dB)",
    },
    "USRP": {
        "usrp.start_time": "Start Time (s)",
        "usrp.key_file": "Key File",
        "usrp.calibration_file": "Calibration File",
        "usrp.time_source": "Time Source",
    },
}

DOCUMENTATION = """\
The settings of a broadcast. Give its ID to every other Epicast block.

A field left at None, default or empty takes its value from the Scenario File, or else \
its default: 9 nodes, MultiCast, the practical profile, no jammer. `epicast keys` lists \
every key with its range.

More Keys: a dictionary of any others, as in {'protocol.a': 16}.

On USRPs a start time, a key file and a noise floor or calibration are required."""


def field_id(key: str) -> str:
    return key.replace(".", "_")


def parameter(key: str, label: str, tab: str) -> dict[str, Any]:
    name, described = field_id(key), _native.describe_key(key)
    field: dict[str, Any] = {"id": name, "label": label}
    if tab:
        field["category"] = tab
    if described["is_text"] or described["is_path"]:
        field |= {"dtype": "string" if described["is_text"] else "file_open",
                  "default": "", "hide": f"${{ 'part' if not {name} else 'none' }}"}
    else:
        field |= {"dtype": "raw", "default": "None",
                  "hide": f"${{ 'part' if {name} is None else 'none' }}"}
    if choices := described["choices"]:
        field |= {"options": ["None", *map(repr, choices)],
                  "option_labels": ["default", *choices]}
    return field


def constructor(field_value: str) -> str:
    """`field_value` formats a field's id as an expression for its value."""
    value = field_value.format
    entries = "".join(f"    {key!r}: {value(field_id(key))},\n"
                      for fields in FIELDS.values() for key in fields)
    return (f"epicast.scenario({{\n{entries}    **{value('more_keys')}}}, "
            f"{value('scenario_file')}, {value('level')})")


def block() -> dict[str, Any]:
    return {
        "id": "epicast_scenario",
        "label": "Epicast Scenario",
        "category": "[Epicast]",
        "flags": ["show_id", "python"],
        "parameters": [
            {"id": "level", "label": "Runs On", "dtype": "raw", "default": "'loopback'",
             "options": ["'loopback'", "'air'"],
             "option_labels": ["Loopback channel", "USRPs"]},
            {"id": "scenario_file", "label": "Scenario File", "dtype": "file_open",
             "default": "", "hide": "${ 'none' if scenario_file else 'part' }"},
            *(parameter(key, label, tab) for tab, fields in FIELDS.items()
              for key, label in fields.items()),
            {"id": "more_keys", "label": "More Keys", "dtype": "raw", "default": "{}",
             "hide": "${ 'none' if more_keys else 'part' }"}],
        # GRC makes the scenario as you edit, so it shows the program's errors.
        "value": "${ " + " ".join(constructor("{}").split()) + " }",
        "asserts": ["${ level in ('loopback', 'air') }",
                    "${ isinstance(more_keys, dict) }"],
        "templates": {"imports": "from gnuradio import epicast",
                      "var_make": "self.${id} = ${id} = " + constructor("${{{}}}")},
        "documentation": DOCUMENTATION,
        "file_format": 1,
    }


def represent_text(dumper: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    style = "|" if "\n" in text else None
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style)


if __name__ == "__main__":
    yaml.SafeDumper.add_representer(str, represent_text)
    print("# SPDX-License-Identifier: GPL-3.0-or-later\n"
          "# Written by tools/generate, from generate_scenario_block.py and the keys.")
    print(yaml.safe_dump(block(), sort_keys=False, width=88), end="")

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
        "protocol.failure_probability": "Failure Probability",
    },
    "Superframes": {
        "superframe.count": "Superframes (0: endless)",
        "superframe.slots": "Slots in Each",
        "network.sources": "Sources",
        "radio.message_bytes": "Longest Message (bytes)",
        "message.list": "Message List",
        "message.queue_length": "Queue Length",
    },
    "Jammer": {
        "jammer.strategy": "Jammer",
        "jammer.budget": "Budget",
        "jammer.fraction": "Fraction of Channels",
        "jammer.reaction_us": "Reaction Time (µs)",
        "jammer.file": "Trace or IQ File",
        "jammer.threshold_db": "Trace Threshold (dB)",
        "jammer.waveform": "Waveform",
        "jammer.power_db": "Power (dB)",
    },
    "Radio": {
        "radio.sample_rate": "Sample Rate (Hz)",
        "radio.payload_bytes": "Capacity (bytes)",
        "radio.frame_version": "Frame Version",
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

# Defaults that are no single value. The others are read from a scenario.
DEFAULTS = {
    "network.channels": "as needed",
    "protocol.lookahead": "0; USRPs 32",
    "protocol.max_slots": "no limit",
    "protocol.failure_probability": "1e-9, for confirmed",
    "superframe.slots": "as needed",
    "network.sources": "[0]",
    "radio.message_bytes": "as needed",
    "jammer.strategy": "by the budget",
    "jammer.budget": "10,000",
    "jammer.fraction": "1 or 0.5",
    "jammer.reaction_us": "20, for reactive",
    "radio.frame_version": "1; confirmed 2",
    "radio.sample_rate": "as needed",
    "radio.payload_bytes": "32 or more",
    "radio.guard_us": "100 or 1000",
    "radio.noise_floor_db": "simulated",
    "radio.noise_margin_db": "0; USRPs 1",
    "usrp.start_time": "1 in loopback",
}

DOCUMENTATION = """\
The settings of a broadcast. Give its ID to every other Epicast block.

A field left at its default, None or empty takes its value from the Scenario File, if \
that has one. `epicast keys` lists every key with its range.

A slider may set the jammer's Power, Waveform and Fraction, and the Es/N0, during a run. \
The other fields are fixed once the program starts.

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
    if not described["is_path"]:
        default = DEFAULTS.get(key) or _native.scenario().get(key) or "none"
        choices = described["choices"]
        field |= {"options": [field["default"], *map(repr, choices)],
                  "option_labels": [f"default: {default}", *choices]}
    return field


def constructor() -> str:
    entries = "".join(f"    {key!r}: ${{{field_id(key)}}},\n"
                      for fields in FIELDS.values() for key in fields)
    return ("epicast.scenario({\n" + entries
            + "    **${more_keys}}, ${scenario_file}, ${level})")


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
        "value": "${ epicast._grc.scenario(locals()) }",
        "asserts": ["${ epicast._grc.check_scenario(locals()) }"],
        "templates": {"imports": "from gnuradio import epicast",
                      "var_make": "self.${id} = ${id} = " + constructor(),
                      "callbacks": ["self.set_${id}(" + constructor() + ")"]},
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

# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_jammer
label: Epicast Jammer
category: '[Epicast]'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }
-   id: cabled_or_shielded
    label: Cabled or Shielded
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: enabled
    label: Jammer On
    category: Live Controls
    dtype: raw
    default: 'True'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: ${ 'part' if enabled else 'none' }
-   id: power_db
    label: Jammer Power (dB)
    category: Live Controls
    dtype: raw
    default: None
    options: [None]
    option_labels: [the scenario's]
    hide: ${ 'part' if power_db is None else 'none' }
-   id: waveform
    label: Waveform
    category: Live Controls
    dtype: raw
    default: None
    options: [None, "'noise'", "'tone'", "'chirp'", "'pulse'"]
    option_labels: [the scenario's, noise, tone, chirp, pulse]
    hide: ${ 'part' if waveform is None else 'none' }
-   id: fraction
    label: Share of Channels
    category: Live Controls
    dtype: raw
    default: None
    options: [None]
    option_labels: [the scenario's]
    hide: ${ 'part' if fraction is None else 'none' }

inputs:
-   label: time
    domain: stream
    dtype: complex
    optional: true
-   id: demand
    domain: message
    optional: true
-   id: faults
    domain: message
    optional: true

outputs:
-   label: tx
    domain: stream
    dtype: complex

asserts:
- ${ epicast._grc.check_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: |-
        epicast.jammer(${scenario}, ${cabled_or_shielded})
        % if str(enabled) != 'True':
        self.${id}.set_enabled(${enabled})
        % endif
        % if power_db() is not None:
        self.${id}.set_power_db(${power_db})
        % endif
        % if waveform() is not None:
        self.${id}.set_waveform(${waveform})
        % endif
        % if fraction() is not None:
        self.${id}.set_fraction(${fraction})
        % endif
    callbacks:
    - set_enabled(${enabled})
    - set_power_db(${power_db})
    - set_waveform(${waveform})
    - set_fraction(${fraction})
    - set_scenario(${scenario})

documentation: |-
    Plays the scenario's jamming schedule as timed bursts, and stops at its budget. It sees nothing of the run, but for the reactive strategy, which senses the band's samples and runs in loopback only.

    In loopback, wire tx to the channel's jammer input and demand from the channel. It then emits nothing else.

    On air, wire tx to a USRP Sink whose TSB tag name is packet_len, and time from a USRP Source, of which only the time tags are read; with network time she also listens to it for frames, and needs the key. Wire the sink's async_msgs to faults, so that she catches up quickly if an X3xx falls behind. Give the sink the scenario's usrp.jammer_gain_db: at a node's gain she is far weaker than a node.

    Live Controls: give each the ID of a slider, chooser or check box. Her budget holds throughout. On air her power can only be lowered.

    Cabled or Shielded: your statement that no signal reaches open air, where jamming is illegal in most places. On air it does not run without it.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

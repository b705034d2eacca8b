# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_network
label: Epicast Network
category: '[Epicast]'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }
-   id: result_file
    label: Result File
    dtype: file_save
    default: ''
    hide: ${ 'none' if result_file else 'part' }
-   id: print_summary
    label: Print Summary
    dtype: bool
    default: 'True'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
    hide: part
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
-   id: snr_db
    label: Es/N0 (dB)
    category: Live Controls
    dtype: raw
    default: None
    options: [None]
    option_labels: [the scenario's]
    hide: ${ 'part' if snr_db is None else 'none' }

inputs:
-   label: interference
    domain: stream
    dtype: complex
    optional: true
-   id: message
    domain: message

outputs:
-   label: band
    domain: stream
    dtype: complex
    optional: true
-   id: delivered
    domain: message
    optional: true
-   id: confirmed
    domain: message
    optional: true
-   id: status
    domain: message
    optional: true
-   id: result
    domain: message
    optional: true

asserts:
- ${ epicast._grc.check_block(locals(), loopback_only=True) }

templates:
    imports: from gnuradio import epicast
    make: |-
        epicast.network(${scenario}, ${result_file}, ${print_summary})
        % if str(enabled) != 'True':
        self.${id}.set_jammer_enabled(${enabled})
        % endif
        % if power_db() is not None:
        self.${id}.set_jammer_power_db(${power_db})
        % endif
        % if waveform() is not None:
        self.${id}.set_jammer_waveform(${waveform})
        % endif
        % if fraction() is not None:
        self.${id}.set_jammer_fraction(${fraction})
        % endif
        % if snr_db() is not None:
        self.${id}.set_snr_db(${snr_db})
        % endif
    callbacks:
    - set_jammer_enabled(${enabled})
    - set_jammer_power_db(${power_db})
    - set_jammer_waveform(${waveform})
    - set_jammer_fraction(${fraction})
    - set_snr_db(${snr_db})
    - set_scenario(${scenario})

documentation: |-
    A whole loopback network: the scenario's nodes, jammer and channel, and a monitor. It waits for one message, broadcasts it, and ends; with Superframes it takes any number.

    message: a PDU or a symbol, such as the Epicast Message Source gives. for_node in its metadata chooses the source. delivered gives it back once for each node, and confirmed once its source knows that all have it.

    interference: any stream at the scenario's sample rate. It is added to the band from slot 0, and its energy is measured. A node's signal has a power of 1e-5 by default.

    band: every slot, as an observer sees it. A Throttle after it paces the network.

    Live Controls: give each the ID of a slider, chooser or check box. The result says which were changed. A Function Probe on progress gives the run so far.

    Scenario: the ID of an Epicast Scenario block.

file_format: 1

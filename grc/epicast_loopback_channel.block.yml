# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_loopback_channel
label: Epicast Loopback Channel
category: '[Epicast]'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }
# The scenario's, as last seen.
-   id: nodes
    label: Nodes
    dtype: int
    default: '9'
    hide: all
-   id: observe_from
    label: Observe From Slot
    dtype: int
    default: '0'
    hide: part
-   id: observe_slots
    label: Observe Slots
    dtype: int
    default: '0'
    hide: part
-   id: snr_db
    label: Es/N0 (dB)
    category: Live Controls
    dtype: raw
    default: None
    options: [None]
    option_labels: [the scenario's]
    hide: ${ 'part' if snr_db is None else 'none' }

inputs:
-   label: tx
    domain: stream
    dtype: complex
    multiplicity: ${ epicast._grc.node_count(scenario, nodes) }
-   label: jammer
    domain: stream
    dtype: complex
    optional: true
-   id: declare
    domain: message
-   id: stop
    domain: message
    optional: true

outputs:
-   label: rx
    domain: stream
    dtype: complex
    multiplicity: ${ epicast._grc.node_count(scenario, nodes) }
-   label: observer
    domain: stream
    dtype: complex
    optional: true
-   id: demand
    domain: message
    optional: true

asserts:
- ${ epicast._grc.check_block(locals(), loopback_only=True) }

templates:
    imports: from gnuradio import epicast
    make: |-
        epicast.loopback_channel(${scenario}, ${observe_from}, ${observe_slots})
        % if snr_db() is not None:
        self.${id}.set_snr_db(${snr_db})
        % endif
    callbacks:
    - set_snr_db(${snr_db})
    - set_scenario(${scenario})

documentation: |-
    The air between the nodes of one flowgraph, with the scenario's noise and impairments. It runs in virtual time, needs no throttle, and ends when every node has finished.

    Wire node k to tx k and rx k, and every node's declare to declare. Stock blocks may lie between a node and its ports. A message on stop ends the run; a flood needs the Monitor's result there.

    jammer takes an Epicast Jammer, which needs demand too, or any stream of samples. Those are added to the band from slot 0, and their energy is measured.

    observer gives the whole band in every slot from Observe From Slot on, for Observe Slots slots, or to the end if that is 0. A Throttle after it paces the network.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

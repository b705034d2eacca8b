# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_loopback_channel
label: Epicast Loopback Channel
category: '[Epicast]'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    default: epicast.scenario()
    hide: part
-   id: nodes
    label: Nodes
    dtype: int
    default: '9'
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

inputs:
-   label: tx
    domain: stream
    dtype: complex
    multiplicity: ${ nodes }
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
    multiplicity: ${ nodes }
-   label: observer
    domain: stream
    dtype: complex
    optional: true
-   id: demand
    domain: message
    optional: true

asserts:
- ${ scenario.level() == 'loopback' }
- ${ nodes == int(scenario.get('network.nodes')) }
- ${ observe_from >= 0 and observe_slots >= 0 }

templates:
    imports: from gnuradio import epicast
    make: epicast.loopback_channel(${scenario}, ${observe_from}, ${observe_slots})

documentation: |-
    The air between the nodes of one flowgraph, with the scenario's noise and impairments. It runs in virtual time, needs no throttle, and ends when every node has finished.

    Wire node k to tx k and rx k, and every node's declare to declare. A jammer needs both the jammer input and demand. A message on stop ends the run; a flood needs the Monitor's result there.

    observer gives the whole band in every slot from Observe From Slot on, for Observe Slots slots, or to the end if that is 0. A Throttle after it paces the network.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

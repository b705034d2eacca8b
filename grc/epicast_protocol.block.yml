# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_protocol
label: Epicast Protocol
category: '[Epicast]/Parts of a Node'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }
-   id: index
    label: Node Index
    dtype: int
    default: '0'

inputs:
-   id: message
    domain: message
    optional: true
-   id: heard
    domain: message
-   id: time
    domain: message
    optional: true

outputs:
-   id: send
    domain: message
-   id: listen
    domain: message
-   id: declare
    domain: message
    optional: true
-   id: status
    domain: message
    optional: true
-   id: delivered
    domain: message
    optional: true
-   id: confirmed
    domain: message
    optional: true

asserts:
- ${ epicast._grc.check_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.protocol(${scenario}, ${index})

documentation: |-
    Runs one node's state machine: it decides when and where to send and to listen, and when to halt.

    Wire send to a Framer, listen to a Hop Receiver, heard from a Deframer, and time from the Hop Receiver. In loopback, declare goes to the channel. A report that never comes counts as noise.

    Node Index: from 0. Node 0 is the source unless the scenario's Sources say otherwise. A source takes a PDU or a symbol on its message port: one, or with Superframes any number.

    delivered gives each message once, with its source and sequence. Under the algorithm confirmed, a source gives it on confirmed when all have it. status goes to an Epicast Monitor.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

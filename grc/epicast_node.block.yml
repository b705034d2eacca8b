# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_node
label: Epicast Node
category: '[Epicast]'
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
-   label: rx
    domain: stream
    dtype: complex
-   id: message
    domain: message
    optional: true

outputs:
-   label: tx
    domain: stream
    dtype: complex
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
    make: epicast.node(${scenario}, ${index})

documentation: |-
    One radio of the network: the protocol with its transmitter and receiver.

    Wire rx and tx to an Epicast Loopback Channel, along with declare. Or wire them to a USRP Source, and to a USRP Sink whose TSB tag name is packet_len. On air the node ends the flowgraph when it halts.

    Node Index: from 0. Node 0 is the source unless the scenario's Sources say otherwise. A source takes a PDU or a symbol on its message port: one, or with Superframes any number.

    delivered gives each message once, with its source and sequence. Under the algorithm confirmed, a source gives it on confirmed when all have it. status goes to an Epicast Monitor.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_framer
label: Epicast Framer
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
-   id: send
    domain: message

outputs:
-   id: frame
    domain: message

asserts:
- ${ epicast._grc.check_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.framer(${scenario}, ${index})

documentation: |-
    Turns a PDU of bytes, with its slot, channel and type (message or beacon), into the symbols of a frame. The frame's tag binds it to the key, the run, the slot and the channel.

    Node Index: that of the node's Protocol block. In loopback it seeds the frames' nonces.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

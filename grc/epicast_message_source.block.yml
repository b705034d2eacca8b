# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_message_source
label: Epicast Message Source
category: '[Epicast]'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }

outputs:
-   id: message
    domain: message

asserts:
- ${ epicast._grc.check_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.message_source(${scenario})

documentation: |-
    Emits the scenario's message, or its Message List, as PDUs. Wire it to every source node, or to an Epicast Network.

    Any other source of PDUs will do, but a Message Strobe keeps a flowgraph from ending by itself.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

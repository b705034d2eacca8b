# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_hop_receiver
label: Epicast Hop Receiver
category: '[Epicast]/Parts of a Node'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }

inputs:
-   label: rx
    domain: stream
    dtype: complex
-   id: listen
    domain: message

outputs:
-   id: slot
    domain: message
-   id: time
    domain: message
    optional: true

asserts:
- ${ epicast._grc.check_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.hop_receiver(${scenario})

documentation: |-
    Picks one channel out of the sampled band, in the slots that listen asks for.

    Wire time to the Protocol block. If it is not wired, the time and faults go out on slot, and the blocks between must pass them on.

    The slot grid comes from rx_time tags. A slot with samples missing is reported as lost, and a sample rate that is not the scenario's ends the run.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

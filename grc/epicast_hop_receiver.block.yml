# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_hop_receiver
label: Epicast Hop Receiver
category: '[Epicast]/Parts of a Node'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    default: epicast.scenario()
    hide: part

inputs:
-   label: rx
    domain: stream
    dtype: complex
-   id: listen
    domain: message

outputs:
-   id: slot
    domain: message

asserts:
- ${ scenario.level() != 'slots' }

templates:
    imports: from gnuradio import epicast
    make: epicast.hop_receiver(${scenario})

documentation: |-
    Picks one channel out of the sampled band, in the slots that listen asks for, and tells the Protocol block the time.

    The slot grid comes from rx_time tags. A slot with samples missing is reported as lost, and a sample rate that is not the scenario's ends the run.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

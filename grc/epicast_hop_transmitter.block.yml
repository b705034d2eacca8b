# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_hop_transmitter
label: Epicast Hop Transmitter
category: '[Epicast]/Parts of a Node'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }

inputs:
-   id: frame
    domain: message

outputs:
-   label: tx
    domain: stream
    dtype: complex

asserts:
- ${ epicast._grc.check_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.hop_transmitter(${scenario})

documentation: |-
    Shapes each frame, moves it to its channel within the sampled band, and emits it as a burst tagged tx_time and packet_len. It emits nothing between bursts.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_deframer
label: Epicast Deframer
category: '[Epicast]/Parts of a Node'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }

inputs:
-   id: detection
    domain: message

outputs:
-   id: heard
    domain: message

asserts:
- ${ epicast._grc.check_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.deframer(${scenario})

documentation: |-
    Looks for an authentic frame in each slot that is not silent, and reports silence, message, beacon or noise. A message carries its bytes.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_energy_detector
label: Epicast Energy Detector
category: '[Epicast]/Parts of a Node'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    hide: ${ 'none' if scenario is None else 'part' }

inputs:
-   id: slot
    domain: message

outputs:
-   id: detection
    domain: message

asserts:
- ${ epicast._grc.check_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.energy_detector(${scenario})

documentation: |-
    Tells silence from everything else. Its threshold follows from the scenario's noise floor and false-alarm rate, and never from what it receives, so jamming cannot raise it. Lost, clipped or non-finite samples are noise.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

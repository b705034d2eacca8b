# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_monitor
label: Epicast Monitor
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
    default: '-1'
    hide: ${ 'part' if index < 0 else 'none' }
-   id: result_file
    label: Result File
    dtype: file_save
    default: ''
    hide: ${ 'none' if result_file else 'part' }
-   id: print_summary
    label: Print Summary
    dtype: bool
    default: 'True'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
    hide: part

inputs:
-   id: status
    domain: message
-   id: faults
    domain: message
    optional: true

outputs:
-   id: result
    domain: message
    optional: true

asserts:
- ${ epicast._grc.check_block(locals(), lowest_index=-1) }

templates:
    imports: from gnuradio import epicast
    make: epicast.monitor(${scenario}, ${index}, ${result_file}, ${print_summary})

documentation: |-
    Gathers the status of the nodes into the result of the run. When the run or a superframe is over it writes the result as JSON to Result File, prints a summary, and emits the JSON as a PDU.

    Node Index: -1 to watch every node, as in loopback; or the one node of this radio.

    faults takes a USRP Sink's async_msgs, to count late bursts. A Function Probe on progress gives the run so far.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

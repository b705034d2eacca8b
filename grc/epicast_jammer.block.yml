# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_jammer
label: Epicast Jammer
category: '[Epicast]'
flags: [python]

parameters:
-   id: scenario
    label: Scenario
    dtype: raw
    default: epicast.scenario()
    hide: part
-   id: cabled_or_shielded
    label: Cabled or Shielded
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']

inputs:
-   label: time
    domain: stream
    dtype: complex
    optional: true
-   id: demand
    domain: message
    optional: true
-   id: faults
    domain: message
    optional: true

outputs:
-   label: tx
    domain: stream
    dtype: complex

asserts:
- ${ scenario.level() != 'slots' }
- ${ scenario.level() != 'air' or cabled_or_shielded }

templates:
    imports: from gnuradio import epicast
    make: epicast.jammer(${scenario}, ${cabled_or_shielded})

documentation: |-
    Plays the scenario's jamming schedule as timed bursts, and stops at its budget. It sees nothing of the run.

    In loopback, wire tx to the channel's jammer input and demand from the channel. It then emits nothing else.

    On air, wire tx to a USRP Sink whose TSB tag name is packet_len, and time from a USRP Source, of which only the time tags are read. Wire the sink's async_msgs to faults, so that she catches up quickly if an X3xx falls behind. Give the sink the scenario's usrp.jammer_gain_db: at a node's gain she is far weaker than a node.

    Cabled or Shielded: your statement that no signal reaches open air, where jamming is illegal in most places. On air it does not run without it.

    Scenario: the ID of an Epicast Scenario block, the same for every block of a network.

file_format: 1

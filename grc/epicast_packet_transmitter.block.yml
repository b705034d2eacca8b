# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_packet_transmitter
label: Epicast Packet Transmitter
category: '[Epicast]/Modem'
flags: [python]

parameters:
-   id: channels
    label: Channels
    dtype: int
    default: '8'
-   id: payload_bytes
    label: Capacity (bytes)
    dtype: int
    default: '32'
-   id: sample_rate
    label: Sample Rate (Hz)
    dtype: real
    default: '3125000'
-   id: key_file
    label: Key File
    dtype: file_open
    default: ''
    hide: ${ 'none' if key_file else 'part' }
-   id: run
    label: Run
    dtype: int
    default: '1'
    hide: part
-   id: channel
    label: Send On Channel
    dtype: int
    default: '-1'
    options: ['-1']
    option_labels: [each in turn]
-   id: sender
    label: Sender
    dtype: int
    default: '0'
    hide: part

inputs:
-   id: pdus
    domain: message

outputs:
-   domain: stream
    dtype: complex

asserts:
- ${ epicast._grc.check_packet_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.packet_transmitter(${channels}, ${payload_bytes}, ${sample_rate}, ${key_file}, ${run}, ${channel}, ${sender})

documentation: |-
    Turns PDUs of bytes into a continuous stream, with one frame in each slot. Slots with nothing to send are zeros, so a radio or a Throttle must set the pace. The stream ends after the block that gives the PDUs has.

    Capacity: the longest PDU, up to 256 bytes. Every frame has this size.

    Sample Rate: 0 gives the least that holds the channels.

    Key File: from `epicast keygen`. With none, anyone can read and forge the frames.

    Send On Channel: a `channel` in a PDU's metadata overrides it.

    The receiver needs the same Channels, Capacity, Sample Rate, Key File and Run.

file_format: 1

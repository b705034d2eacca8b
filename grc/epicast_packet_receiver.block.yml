# SPDX-License-Identifier: GPL-3.0-or-later
id: epicast_packet_receiver
label: Epicast Packet Receiver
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

inputs:
-   domain: stream
    dtype: complex

outputs:
-   id: pdus
    domain: message
    optional: true

asserts:
- ${ epicast._grc.check_packet_block(locals()) }

templates:
    imports: from gnuradio import epicast
    make: epicast.packet_receiver(${channels}, ${payload_bytes}, ${sample_rate}, ${key_file}, ${run})

documentation: |-
    Searches every channel of any stream for frames, at any level and with no tags. Each PDU has the frame's bytes, with channel, time_s, snr_db, cfo_hz, power_db, slot, type, sender and sequence.

    The fields are the Packet Transmitter's.

    It also hears a network that has radio.frame_version 2. Run is then the network's seed in loopback, and its start time on air.

file_format: 1

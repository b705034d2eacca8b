# SPDX-License-Identifier: GPL-3.0-or-later
# Written by tools/generate, from generate_scenario_block.py and the keys.
id: epicast_scenario
label: Epicast Scenario
category: '[Epicast]'
flags:
- show_id
- python
parameters:
- id: level
  label: Runs On
  dtype: raw
  default: '''loopback'''
  options:
  - '''loopback'''
  - '''air'''
  option_labels:
  - Loopback channel
  - USRPs
- id: scenario_file
  label: Scenario File
  dtype: file_open
  default: ''
  hide: ${ 'none' if scenario_file else 'part' }
- id: network_nodes
  label: Nodes
  dtype: raw
  default: None
  hide: ${ 'part' if network_nodes is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 9'
- id: network_channels
  label: Channels
  dtype: raw
  default: None
  hide: ${ 'part' if network_channels is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: as needed'
- id: protocol_algorithm
  label: Algorithm
  dtype: raw
  default: None
  hide: ${ 'part' if protocol_algorithm is None else 'none' }
  options:
  - None
  - '''core'''
  - '''multicast'''
  - '''adv'''
  - '''flood'''
  - '''confirmed'''
  option_labels:
  - 'default: multicast'
  - core
  - multicast
  - adv
  - flood
  - confirmed
- id: protocol_profile
  label: Profile
  dtype: raw
  default: None
  hide: ${ 'part' if protocol_profile is None else 'none' }
  options:
  - None
  - '''practical'''
  - '''paper'''
  option_labels:
  - 'default: practical'
  - practical
  - paper
- id: message_text
  label: Message
  dtype: string
  default: ''
  hide: ${ 'part' if not message_text else 'none' }
  options:
  - ''
  option_labels:
  - 'default: Hello from node 0'
- id: message_file
  label: Message File
  dtype: file_open
  default: ''
  hide: ${ 'part' if not message_file else 'none' }
- id: seed
  label: Seed
  dtype: raw
  default: None
  hide: ${ 'part' if seed is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 1'
- id: protocol_lookahead
  label: Lookahead (slots)
  dtype: raw
  default: None
  hide: ${ 'part' if protocol_lookahead is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0; USRPs 32'
- id: protocol_max_slots
  label: Max Slots
  dtype: raw
  default: None
  hide: ${ 'part' if protocol_max_slots is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: no limit'
- id: protocol_failure_probability
  label: Failure Probability
  dtype: raw
  default: None
  hide: ${ 'part' if protocol_failure_probability is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 1e-9, for confirmed'
- id: superframe_count
  label: 'Superframes (0: endless)'
  category: Superframes
  dtype: raw
  default: None
  hide: ${ 'part' if superframe_count is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 1'
- id: superframe_slots
  label: Slots in Each
  category: Superframes
  dtype: raw
  default: None
  hide: ${ 'part' if superframe_slots is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: as needed'
- id: network_sources
  label: Sources
  category: Superframes
  dtype: raw
  default: None
  hide: ${ 'part' if network_sources is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: [0]'
- id: radio_message_bytes
  label: Longest Message (bytes)
  category: Superframes
  dtype: raw
  default: None
  hide: ${ 'part' if radio_message_bytes is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: as needed'
- id: message_list
  label: Message List
  category: Superframes
  dtype: file_open
  default: ''
  hide: ${ 'part' if not message_list else 'none' }
- id: message_queue_length
  label: Queue Length
  category: Superframes
  dtype: raw
  default: None
  hide: ${ 'part' if message_queue_length is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 1000'
- id: jammer_strategy
  label: Jammer
  category: Jammer
  dtype: raw
  default: None
  hide: ${ 'part' if jammer_strategy is None else 'none' }
  options:
  - None
  - '''none'''
  - '''uniform'''
  - '''trace'''
  - '''random'''
  - '''fixed'''
  - '''sweep'''
  - '''pulse'''
  - '''bursts'''
  - '''keep_awake'''
  - '''threshold'''
  - '''step_start'''
  - '''good_phase'''
  - '''late_spread'''
  - '''split'''
  - '''near_helper'''
  - '''reactive'''
  option_labels:
  - 'default: by the budget'
  - none
  - uniform
  - trace
  - random
  - fixed
  - sweep
  - pulse
  - bursts
  - keep_awake
  - threshold
  - step_start
  - good_phase
  - late_spread
  - split
  - near_helper
  - reactive
- id: jammer_budget
  label: Budget
  category: Jammer
  dtype: raw
  default: None
  hide: ${ 'part' if jammer_budget is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 10,000'
- id: jammer_fraction
  label: Fraction of Channels
  category: Jammer
  dtype: raw
  default: None
  hide: ${ 'part' if jammer_fraction is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 1 or 0.5'
- id: jammer_reaction_us
  label: "Reaction Time (\xB5s)"
  category: Jammer
  dtype: raw
  default: None
  hide: ${ 'part' if jammer_reaction_us is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 20, for reactive'
- id: jammer_file
  label: Trace or IQ File
  category: Jammer
  dtype: file_open
  default: ''
  hide: ${ 'part' if not jammer_file else 'none' }
- id: jammer_threshold_db
  label: Trace Threshold (dB)
  category: Jammer
  dtype: raw
  default: None
  hide: ${ 'part' if jammer_threshold_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: none'
- id: jammer_waveform
  label: Waveform
  category: Jammer
  dtype: raw
  default: None
  hide: ${ 'part' if jammer_waveform is None else 'none' }
  options:
  - None
  - '''noise'''
  - '''tone'''
  - '''chirp'''
  - '''pulse'''
  option_labels:
  - 'default: noise'
  - noise
  - tone
  - chirp
  - pulse
- id: jammer_power_db
  label: Power (dB)
  category: Jammer
  dtype: raw
  default: None
  hide: ${ 'part' if jammer_power_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 10'
- id: radio_sample_rate
  label: Sample Rate (Hz)
  category: Radio
  dtype: raw
  default: None
  hide: ${ 'part' if radio_sample_rate is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: as needed'
- id: radio_payload_bytes
  label: Capacity (bytes)
  category: Radio
  dtype: raw
  default: None
  hide: ${ 'part' if radio_payload_bytes is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 32 or more'
- id: radio_frame_version
  label: Frame Version
  category: Radio
  dtype: raw
  default: None
  hide: ${ 'part' if radio_frame_version is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 1; confirmed 2'
- id: radio_guard_us
  label: "Guard (\xB5s)"
  category: Radio
  dtype: raw
  default: None
  hide: ${ 'part' if radio_guard_us is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 100 or 1000'
- id: radio_false_alarm_rate
  label: False-Alarm Rate
  category: Radio
  dtype: raw
  default: None
  hide: ${ 'part' if radio_false_alarm_rate is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 1e-09'
- id: radio_noise_floor_db
  label: Noise Floor (dBFS)
  category: Radio
  dtype: raw
  default: None
  hide: ${ 'part' if radio_noise_floor_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: simulated'
- id: radio_noise_margin_db
  label: Floor Margin (dB)
  category: Radio
  dtype: raw
  default: None
  hide: ${ 'part' if radio_noise_margin_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0; USRPs 1'
- id: channel_snr_db
  label: Es/N0 (dB)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_snr_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 20'
- id: channel_gain_spread_db
  label: Gain Spread (dB)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_gain_spread_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0'
- id: channel_link_gains_db
  label: Link Gains (dB)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_link_gains_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: none'
- id: channel_cfo_hz
  label: Frequency Offset (Hz)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_cfo_hz is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0'
- id: channel_clock_offset_us
  label: "Clock Offset (\xB5s)"
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_clock_offset_us is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0'
- id: channel_drift_ppm
  label: Clock Drift (ppm)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_drift_ppm is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0'
- id: channel_delay_us
  label: "Path Delay (\xB5s)"
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_delay_us is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0'
- id: channel_echo_db
  label: Echoes (dB)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_echo_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: none'
- id: channel_echo_delay_us
  label: "Echo Delay (\xB5s)"
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_echo_delay_us is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0.3'
- id: channel_fading_slots
  label: Fading Block (slots)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_fading_slots is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 0'
- id: channel_dc_offset_db
  label: DC Offset (dB)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_dc_offset_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: none'
- id: channel_iq_image_db
  label: IQ Image (dB)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_iq_image_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: none'
- id: channel_headroom_db
  label: Headroom (dB)
  category: Loopback
  dtype: raw
  default: None
  hide: ${ 'part' if channel_headroom_db is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 50'
- id: usrp_start_time
  label: Start Time (s)
  category: USRP
  dtype: raw
  default: None
  hide: ${ 'part' if usrp_start_time is None else 'none' }
  options:
  - None
  option_labels:
  - 'default: 1 in loopback'
- id: usrp_key_file
  label: Key File
  category: USRP
  dtype: file_open
  default: ''
  hide: ${ 'part' if not usrp_key_file else 'none' }
- id: usrp_calibration_file
  label: Calibration File
  category: USRP
  dtype: file_open
  default: ''
  hide: ${ 'part' if not usrp_calibration_file else 'none' }
- id: usrp_time_source
  label: Time Source
  category: USRP
  dtype: raw
  default: None
  hide: ${ 'part' if usrp_time_source is None else 'none' }
  options:
  - None
  - '''host'''
  - '''external'''
  - '''gpsdo'''
  - '''network'''
  option_labels:
  - 'default: host'
  - host
  - external
  - gpsdo
  - network
- id: more_keys
  label: More Keys
  dtype: raw
  default: '{}'
  hide: ${ 'none' if more_keys else 'part' }
value: ${ epicast._grc.scenario(locals()) }
asserts:
- ${ epicast._grc.check_scenario(locals()) }
templates:
  imports: from gnuradio import epicast
  var_make: |-
    self.${id} = ${id} = epicast.scenario({
        'network.nodes': ${network_nodes},
        'network.channels': ${network_channels},
        'protocol.algorithm': ${protocol_algorithm},
        'protocol.profile': ${protocol_profile},
        'message.text': ${message_text},
        'message.file': ${message_file},
        'seed': ${seed},
        'protocol.lookahead': ${protocol_lookahead},
        'protocol.max_slots': ${protocol_max_slots},
        'protocol.failure_probability': ${protocol_failure_probability},
        'superframe.count': ${superframe_count},
        'superframe.slots': ${superframe_slots},
        'network.sources': ${network_sources},
        'radio.message_bytes': ${radio_message_bytes},
        'message.list': ${message_list},
        'message.queue_length': ${message_queue_length},
        'jammer.strategy': ${jammer_strategy},
        'jammer.budget': ${jammer_budget},
        'jammer.fraction': ${jammer_fraction},
        'jammer.reaction_us': ${jammer_reaction_us},
        'jammer.file': ${jammer_file},
        'jammer.threshold_db': ${jammer_threshold_db},
        'jammer.waveform': ${jammer_waveform},
        'jammer.power_db': ${jammer_power_db},
        'radio.sample_rate': ${radio_sample_rate},
        'radio.payload_bytes': ${radio_payload_bytes},
        'radio.frame_version': ${radio_frame_version},
        'radio.guard_us': ${radio_guard_us},
        'radio.false_alarm_rate': ${radio_false_alarm_rate},
        'radio.noise_floor_db': ${radio_noise_floor_db},
        'radio.noise_margin_db': ${radio_noise_margin_db},
        'channel.snr_db': ${channel_snr_db},
        'channel.gain_spread_db': ${channel_gain_spread_db},
        'channel.link_gains_db': ${channel_link_gains_db},
        'channel.cfo_hz': ${channel_cfo_hz},
        'channel.clock_offset_us': ${channel_clock_offset_us},
        'channel.drift_ppm': ${channel_drift_ppm},
        'channel.delay_us': ${channel_delay_us},
        'channel.echo_db': ${channel_echo_db},
        'channel.echo_delay_us': ${channel_echo_delay_us},
        'channel.fading_slots': ${channel_fading_slots},
        'channel.dc_offset_db': ${channel_dc_offset_db},
        'channel.iq_image_db': ${channel_iq_image_db},
        'channel.headroom_db': ${channel_headroom_db},
        'usrp.start_time': ${usrp_start_time},
        'usrp.key_file': ${usrp_key_file},
        'usrp.calibration_file': ${usrp_calibration_file},
        'usrp.time_source': ${usrp_time_source},
        **${more_keys}}, ${scenario_file}, ${level})
  callbacks:
  - |-
    self.set_${id}(epicast.scenario({
        'network.nodes': ${network_nodes},
        'network.channels': ${network_channels},
        'protocol.algorithm': ${protocol_algorithm},
        'protocol.profile': ${protocol_profile},
        'message.text': ${message_text},
        'message.file': ${message_file},
        'seed': ${seed},
        'protocol.lookahead': ${protocol_lookahead},
        'protocol.max_slots': ${protocol_max_slots},
        'protocol.failure_probability': ${protocol_failure_probability},
        'superframe.count': ${superframe_count},
        'superframe.slots': ${superframe_slots},
        'network.sources': ${network_sources},
        'radio.message_bytes': ${radio_message_bytes},
        'message.list': ${message_list},
        'message.queue_length': ${message_queue_length},
        'jammer.strategy': ${jammer_strategy},
        'jammer.budget': ${jammer_budget},
        'jammer.fraction': ${jammer_fraction},
        'jammer.reaction_us': ${jammer_reaction_us},
        'jammer.file': ${jammer_file},
        'jammer.threshold_db': ${jammer_threshold_db},
        'jammer.waveform': ${jammer_waveform},
        'jammer.power_db': ${jammer_power_db},
        'radio.sample_rate': ${radio_sample_rate},
        'radio.payload_bytes': ${radio_payload_bytes},
        'radio.frame_version': ${radio_frame_version},
        'radio.guard_us': ${radio_guard_us},
        'radio.false_alarm_rate': ${radio_false_alarm_rate},
        'radio.noise_floor_db': ${radio_noise_floor_db},
        'radio.noise_margin_db': ${radio_noise_margin_db},
        'channel.snr_db': ${channel_snr_db},
        'channel.gain_spread_db': ${channel_gain_spread_db},
        'channel.link_gains_db': ${channel_link_gains_db},
        'channel.cfo_hz': ${channel_cfo_hz},
        'channel.clock_offset_us': ${channel_clock_offset_us},
        'channel.drift_ppm': ${channel_drift_ppm},
        'channel.delay_us': ${channel_delay_us},
        'channel.echo_db': ${channel_echo_db},
        'channel.echo_delay_us': ${channel_echo_delay_us},
        'channel.fading_slots': ${channel_fading_slots},
        'channel.dc_offset_db': ${channel_dc_offset_db},
        'channel.iq_image_db': ${channel_iq_image_db},
        'channel.headroom_db': ${channel_headroom_db},
        'usrp.start_time': ${usrp_start_time},
        'usrp.key_file': ${usrp_key_file},
        'usrp.calibration_file': ${usrp_calibration_file},
        'usrp.time_source': ${usrp_time_source},
        **${more_keys}}, ${scenario_file}, ${level}))
documentation: |-
  The settings of a broadcast. Give its ID to every other Epicast block.

  A field left at its default, None or empty takes its value from the Scenario File, if that has one. `epicast keys` lists every key with its range.

  A slider may set the jammer's Power, Waveform and Fraction, and the Es/N0, during a run. The other fields are fixed once the program starts.

  More Keys: a dictionary of any others, as in {'protocol.a': 16}.

  On USRPs a start time, a key file and a noise floor or calibration are required.
file_format: 1

# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweeps on radios: real ones over ssh, or virtual ones in a rehearsal."""

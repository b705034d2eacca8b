# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast sweep`: runs a grid of scenarios, and keeps one row a trial in a folder."""

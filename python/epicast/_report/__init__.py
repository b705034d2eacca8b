# SPDX-License-Identifier: GPL-3.0-or-later
"""`epicast report`: draws a sweep or a run as one web page, with figures for print."""

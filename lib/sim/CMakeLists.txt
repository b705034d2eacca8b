# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(sim PUBLIC epicast_adversary PRIVATE Boost::headers Threads::Threads)

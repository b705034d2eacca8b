# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(adversary PUBLIC epicast_protocol PRIVATE Boost::headers TESTS Threads::Threads)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Posting PDUs to a block before its flowgraph runs, and reading them back after."""

import pmt


def post(block, port, metadata, data=b""):
    pdu = pmt.cons(pmt.to_pmt(metadata), pmt.init_u8vector(len(data), list(data)))
    block.to_basic_block()._post(pmt.intern(port), pdu)


def end_after_queue(block):
    done = pmt.cons(pmt.intern("done"), pmt.from_long(1))
    block.to_basic_block()._post(pmt.intern("system"), done)


def messages_in(store):
    """(metadata, bytes) of each PDU that was sent to a Message Debug's `store` port."""
    pdus = [store.get_message(i) for i in range(store.num_messages())]
    # A stock block may end with its last messages unread.
    while store.nmsgs(pmt.intern("store")):
        pdus.append(store.delete_head_nowait(pmt.intern("store")))
    return [(pmt.to_python(pmt.car(pdu)) or {}, bytes(pmt.to_python(pmt.cdr(pdu))))
            for pdu in pdus]

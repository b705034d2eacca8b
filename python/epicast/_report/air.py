# SPDX-License-Identifier: GPL-3.0-or-later
"""The report of a run on air, from what each node, and the jammer, wrote by itself."""

import json
from collections import defaultdict

from gnuradio.epicast import _native

from .._sweep.files import Json, encode
from .page import Page
from .run_page import run_page
from .series_page import series_page
from .wording import shown

MERGED = "merged.json"

_AGREED = ("network.", "protocol.", "superframe.slots", "usrp.start_time")
_OWN = ("protocol.max_slots",)
_MAX_LISTED = 12
_NO_JAMMER = ("Nodes cannot measure what a jammer spends. If there was one, give the "
              "result of `epicast jam --json` as well.")


def is_part(result: Json) -> bool:
    return result.get("node") is not None or _is_jammers(result)


def _is_jammers(result: Json) -> bool:
    return result.get("kind") == "jammer"


def _require_one_run(nodes: list[Json]) -> None:
    if not nodes or not all(map(is_part, nodes)):
        raise ValueError("to merge a run, give its nodes' results, and the jammer's if "
                         "there is one, but no others")
    first, *others = nodes
    agreed = [key for key in first["scenario"] if key.startswith(_AGREED)]
    for other in others:
        for key in agreed:
            ours, theirs = first["scenario"][key], other["scenario"].get(key)
            if ours != theirs and key not in _OWN:
                raise ValueError(
                    f"these are not of one run: {key} is {shown(ours)} for node "
                    f"{first['node']}, but {shown(theirs)} for node {other['node']}")


def _merged(nodes: list[Json]) -> Json:
    merged: Json = json.loads(_native.merge_results(list(map(encode, nodes))))
    return merged


def _series(nodes: list[Json], jammers: list[Json]) -> Page:
    superframes = defaultdict(list)
    for node in nodes:
        superframes[node.get("superframe") or 0].append(node)
    merged = [_merged(superframes[index]) for index in sorted(superframes)]
    spent = {jammer.get("superframe"): jammer["jammer_cost"] for jammer in jammers}
    for result in merged:
        result["jammer_cost"] = spent.get(result["superframe"], 0)
    page = series_page("A series over the air", merged)
    page.attachments = {MERGED: "".join(map(encode, merged))}
    if short := sum("nodes_missing" in result["radio"] for result in merged):
        page.notices.append(f"In {short:,} of the superframes some node left no result. "
                            "It counts as uninformed, and they as interrupted.")
    if not jammers:
        page.notices.append(_NO_JAMMER)
    return page


def air_page(parts: list[Json]) -> Page:
    jammers = [part for part in parts if _is_jammers(part)]
    nodes = [part for part in parts if not _is_jammers(part)]
    _require_one_run(nodes)
    nodes.sort(key=lambda node: int(node["node"]))
    if nodes[0].get("superframe") is not None:
        return _series(nodes, jammers)
    merged = _merged(nodes)
    if jammers:
        merged["jammer_cost"] = sum(jammer["jammer_cost"] for jammer in jammers)
        merged["scenario"] |= {key: value for key, value in jammers[0]["scenario"].items()
                               if key.startswith("jammer.")}

    page = run_page("A run over the air", merged)
    page.attachments = {MERGED: encode(merged)}
    absent = sorted(set(range(merged["nodes"])) - {node["node"] for node in nodes})
    if absent:
        listed = ", ".join(map(str, absent[:_MAX_LISTED]))
        page.notices.append(
            f"No result was given for {len(absent)} of the {merged['nodes']} nodes: "
            f"{listed}{'…' if absent[_MAX_LISTED:] else '.'} They count as uninformed, "
            "and as having spent nothing.")
    if not jammers:
        page.notices.append(_NO_JAMMER)
    return page

# SPDX-License-Identifier: GPL-3.0-or-later
"""The command line of `epicast sweep`."""

import argparse
from collections import Counter
from pathlib import Path

from . import command, runners
from .definition import LEVELS, Sweep
from .run import run_sweep
from .store import LOST, RESULTS_CSV, RESULTS_JSONL

MAX_THREADS = 1024


def thread_count(text: str) -> int:
    if not text.isdecimal() or int(text) > MAX_THREADS:
        raise argparse.ArgumentTypeError(f"'{text}' is not from 0 to {MAX_THREADS}")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="epicast sweep",
        description="Run a grid of experiments. Run it again to resume.",
        epilog="Then draw the results with: epicast report DIR")
    parser.add_argument("file", metavar="FILE", type=Path,
                        help="a scenario with a [sweep] table")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True,
                        help=f"the folder for {RESULTS_JSONL} and {RESULTS_CSV}")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--threads", metavar="N", type=thread_count, default=0,
                       help="trials to run at once (default: one a core)")
    where.add_argument("--scheduler", metavar="ADDRESS",
                       help="run on the Dask cluster at this address")
    parser.add_argument("--no-baseline", action="store_true",
                        help="do not run the flood baseline that the report draws")
    parser.add_argument("--engine", choices=LEVELS, metavar="NAME",
                        help=f"in place of the file's: {', '.join(LEVELS)}")
    parser.add_argument("--testbed", metavar="FILE", type=Path,
                        help="the radios of the engine usrp; a rehearsal checks it")
    parser.add_argument("--cabled-or-shielded", action="store_true",
                        help="your statement that no signal reaches open air, which a "
                             "real jammer needs")
    return parser.parse_args()


def run(arguments: argparse.Namespace) -> Counter[str]:
    sweep = Sweep(arguments.file, arguments.engine)
    if sweep.grid.level == "air":
        from .._testbed.run import run_on_radios
        from .._testbed.testbed import read_testbed
        if arguments.scheduler is not None:
            raise ValueError("--scheduler is for the simulated engines, not for radios")
        testbed = read_testbed(arguments.testbed) if arguments.testbed else None
        return run_on_radios(sweep, arguments.out, testbed, arguments.cabled_or_shielded)
    if arguments.testbed:
        raise ValueError(f"the engine is {sweep.grid.engine}, which has no use for a "
                         "testbed; give --engine usrp, or --engine rehearsal")
    runner = (runners.local(arguments.threads) if arguments.scheduler is None
              else runners.cluster(arguments.scheduler))
    return run_sweep(sweep, arguments.out, runner, not arguments.no_baseline)


def main() -> int:
    arguments = parse_arguments()
    try:
        outcomes = run(arguments)
    except KeyboardInterrupt:
        command.warn(f"interrupted; {command.HOW_TO_RESUME}")
        return command.FAILED
    tally = ", ".join(f"{count:,} {name}" for name, count in outcomes.most_common())
    print(f"{outcomes.total():,} trials: {tally}")
    print(f"Rows are in {arguments.out / RESULTS_JSONL} and {RESULTS_CSV}")
    if outcomes[LOST]:
        command.warn("the lost trials are no failures of the protocol; the same command "
                     "runs them again")
        return command.FAULT
    return command.SUCCESS if set(outcomes) == {"success"} else command.FAILED


if __name__ == "__main__":
    command.run(main)

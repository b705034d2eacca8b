# SPDX-License-Identifier: GPL-3.0-or-later
"""The command line of `epicast sweep`."""

import argparse
from pathlib import Path

from . import command, runners
from .definition import Sweep
from .run import run_sweep
from .store import RESULTS_CSV, RESULTS_JSONL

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
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    sweep = Sweep(arguments.file)
    runner = (runners.local(arguments.threads) if arguments.scheduler is None
              else runners.cluster(arguments.scheduler))
    try:
        outcomes = run_sweep(sweep, arguments.out, runner, not arguments.no_baseline)
    except KeyboardInterrupt:
        command.warn(f"interrupted; {command.HOW_TO_RESUME}")
        return command.FAILED
    tally = ", ".join(f"{count:,} {name}" for name, count in outcomes.most_common())
    print(f"{outcomes.total():,} trials: {tally}")
    print(f"Rows are in {arguments.out / RESULTS_JSONL} and {RESULTS_CSV}")
    return command.SUCCESS if set(outcomes) == {"success"} else command.FAILED


if __name__ == "__main__":
    command.run(main)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Messages and exit statuses of the subcommands that are written in Python."""

import contextlib
import errno
import io
import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

SUCCESS, FAILED, BAD_INPUT, FAULT = range(4)

HOW_TO_RESUME = "the rows so far are kept, and the same command resumes"

_DEVICE_ERRORS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def warn(message: str) -> None:
    with contextlib.suppress(OSError):  # the terminal may have hung up
        print(f"epicast: {message}", file=sys.stderr)


def _interrupt(*_: object) -> None:
    """Only the first signal counts, so that a second cannot cut the clean-up short."""
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt


def _catch_stop_signals() -> None:
    """The program starts Python with them blocked, so none is lost to an import."""
    for number in _STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)


def _status_of(main: Callable[[], int]) -> int:
    try:
        _catch_stop_signals()
        return main()
    except ValueError as error:
        warn(str(error))
        return BAD_INPUT
    except OSError as error:
        warn(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return FAULT if error.errno in _DEVICE_ERRORS else BAD_INPUT
    except ModuleNotFoundError as error:
        package = str(error.name).partition(".")[0]
        warn(f"{error}; install it with: sudo apt install python3-{package}")
        return FAULT
    except (RuntimeError, MemoryError) as error:
        warn(str(error) or "out of memory")
        return FAULT
    except KeyboardInterrupt:
        warn("interrupted")
        return FAILED


def run(main: Callable[[], int]) -> NoReturn:
    """Exits with main's status, or with the one that its error stands for."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    status = _status_of(main)
    with contextlib.suppress(OSError):
        sys.stdout.flush()
    # A normal exit would wait for trials that are still running, perhaps for hours.
    os._exit(status)

"""The `dictcli` script. It undoes what starting Python changed, and hands over to the command."""

import os
import signal
import sys

from dictcore._native import _run_command


def main() -> None:
    _fill_closed_streams()
    _restore_locale()
    # Python's handler would wait for the command to return.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _run_command(["dictcli", *sys.argv[1:]])


def _fill_closed_streams() -> None:
    """Else the next file would be taken for one. The native half has noted which were closed."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)


def _restore_locale() -> None:
    """Python sets LC_CTYPE in place of the C locale, and `dictcli grep` goes by that variable."""
    try:
        with open("/proc/self/environ", "rb") as file:
            first = file.read().split(b"\0")
    except OSError:
        return
    os.environ.pop("LC_CTYPE", None)
    for variable in first:
        if variable.startswith(b"LC_CTYPE="):
            os.environb[b"LC_CTYPE"] = variable.removeprefix(b"LC_CTYPE=")

"""`python -S -m checker [--time-limit S] FILE...`: exit 0 valid, 1 rejected, 2 unreadable, 3 over a limit, 70 a bug."""

import argparse
import gc
import sys

from . import OverLimit, Rejected, Unreadable, check_file


def seconds(text: str) -> float:
    """The value of `--time-limit`."""
    limit = float(text)
    if not limit > 0:
        raise argparse.ArgumentTypeError(f"the time limit must be a positive number, not {text!r}")
    return limit


def one_line(text: str) -> str:
    """Printable ASCII, so that a file's name cannot start a line of its own or steer the terminal."""
    return "".join(each if " " <= each <= "~" else ascii(each)[1:-1] for each in text)


def main(arguments: list[str]) -> int:
    """Print a line for each file, and return the greatest status."""
    parser = argparse.ArgumentParser(prog="python -S -m checker")
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="seconds for each file; then it is undecided")
    parser.add_argument("paths", nargs="+", metavar="FILE", help="a certificate, or - for the standard input")
    options = parser.parse_intermixed_args(arguments)
    status = 0
    for path in options.paths:
        try:
            finding = f"valid: {check_file(path, options.time_limit)}"
        except (Rejected, Unreadable, OverLimit) as error:
            finding = f"{error.word}: {error}"
            status = max(status, error.status)
        print(one_line(f"{path}: {finding}"))
    return status


if __name__ == "__main__":
    gc.disable()  # Large graphs hold no garbage, and scanning them doubles the time.
    try:
        sys.exit(main(sys.argv[1:]))
    except Exception:  # Python's own status, 1, would read as a rejection.
        sys.excepthook(*sys.exc_info())
        sys.exit(70)

"""`python -S -m checker [--time-limit S] FILE...`: exit 0 valid, 1 rejected, 2 unreadable, 3 over a limit, 70 a bug."""

import argparse
import gc
import sys
import traceback

from . import OverLimit, Rejected, Unreadable, check_file


def seconds(text: str) -> float:
    limit = float(text)
    if not limit > 0:
        raise argparse.ArgumentTypeError(f"the time limit must be a positive number, not {text!r}")
    return limit


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -S -m checker")
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="seconds for each file; then it is undecided")
    parser.add_argument("paths", nargs="+", metavar="FILE", help="a certificate, or - for the standard input")
    options = parser.parse_intermixed_args(arguments)
    status = 0
    for path in options.paths:
        try:
            line = f"valid: {check_file(path, options.time_limit)}"
        except (Rejected, Unreadable, OverLimit) as error:
            line = f"{error.word}: {error}"
            status = max(status, error.status)
        print(f"{path}: {line}".encode("ascii", "backslashreplace").decode())
    return status


if __name__ == "__main__":
    gc.disable()  # Large graphs hold no garbage, and scanning them doubles the time.
    try:
        sys.exit(main(sys.argv[1:]))
    except Exception:  # Python's own status, 1, would read as a rejection.
        traceback.print_exc()
        sys.exit(70)

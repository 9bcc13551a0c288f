"""`python -S -m checker FILE...`: exit 0 valid, 1 rejected, 2 unreadable, 3 over a limit, 70 a bug."""

import gc
import sys
import traceback

from . import OverLimit, Rejected, Unreadable, check_certificate, read_file


def main(paths: list[str]) -> int:
    status = 0 if paths else 2
    if not paths:
        print("usage: python -S -m checker FILE...", file=sys.stderr)
    for path in paths:
        try:
            line = f"valid: {check_certificate(read_file(path))}"
        except (Rejected, Unreadable, OverLimit) as error:
            line, status = f"{error.word}: {error}", max(status, error.status)
        print(f"{path}: {line}".encode("ascii", "backslashreplace").decode())
    return status


if __name__ == "__main__":
    gc.disable()  # Large graphs hold no garbage, and scanning them doubles the time.
    try:
        sys.exit(main(sys.argv[1:]))
    except Exception:  # Python's own status, 1, would read as a rejection.
        traceback.print_exc()
        sys.exit(70)

import sys

from exact_ocrs.cli import main

if __name__ == "__main__":
    sys.exit(main())

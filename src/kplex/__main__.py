"""`python -m kplex` is the `kplex` command."""

import sys

from kplex.cli import main

if __name__ == "__main__":
    sys.exit(main())

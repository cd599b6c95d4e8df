"""`python -m ringplanner`."""

import sys

from ringplanner.cli.main import main

if __name__ == "__main__":
    sys.exit(main())

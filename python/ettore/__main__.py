"""The command line of the engine that the package carries."""

import os
import sys

from ._process import launcher


def main() -> None:
    os.execvp("bash", [*launcher(), *sys.argv[1:]])


if __name__ == "__main__":
    main()

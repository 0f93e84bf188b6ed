"""The `ucsolve` command: the compiled program, and `ucsolve batch`."""

from __future__ import annotations

import os
import sys

from ucsolve._files import PROGRAM


def main() -> int:
    if sys.argv[1:3] == ["help", "batch"]:
        sys.argv[1:] = ["batch", "--help"]
    if sys.argv[1:2] != ["batch"]:
        # The program comes back to this Python for workbooks.
        os.environ["UCSOLVE_PYTHON"] = sys.executable
        os.execv(PROGRAM, ["ucsolve", *sys.argv[1:]])
    try:
        from ucsolve._batch_command import run
    except ModuleNotFoundError as error:
        print(f'batch needs {error.name}; install "ucsolve[batch]".', file=sys.stderr)
        return 2
    return run(sys.argv[2:])


if __name__ == "__main__":
    sys.exit(main())

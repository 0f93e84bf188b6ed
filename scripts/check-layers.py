"""Checks that docs/architecture.md has the folders of src/, and what each includes."""

import re
import sys
from pathlib import Path


def main() -> int:
    table = re.findall(
        r"^\| `src/(\w+)/` \|.*\|(.*)\|$", Path("docs/architecture.md").read_text(), re.MULTILINE
    )
    allowed = {folder: set(re.findall(r"\w+", uses)) for folder, uses in table}
    order = list(allowed)
    faults = [
        f"{folder} uses a folder that is not above it"
        for folder in order
        if not allowed[folder] <= set(order[: order.index(folder)])
    ]
    for folder in sorted({path.name for path in Path("src").iterdir()} | set(order)):
        text = "".join(file.read_text() for file in Path("src", folder).rglob("*.?pp"))
        used = set(re.findall(r'#include "(\w+)/', text)) - {folder, "ucsolve"}
        if not text or used != allowed.get(folder):
            faults.append(f"src/{folder} uses {sorted(used)}, which is not what the page says")
    print("".join(f"docs/architecture.md: {fault}.\n" for fault in faults), end="")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

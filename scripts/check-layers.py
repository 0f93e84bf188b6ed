"""Checks that docs/architecture.md has the folders of src/, and what each includes; and
that no two headers define a type of one name, which would link without a word."""

import re
import sys
from pathlib import Path


def types_defined_twice() -> list[str]:
    homes: dict[tuple[str, str], list[Path]] = {}
    for header in sorted([*Path("src").rglob("*.hpp"), *Path("include").rglob("*.hpp")]):
        text = header.read_text()
        namespace = "".join(re.findall(r"^namespace ([\w:]+)", text, re.MULTILINE)[:1])
        for name in set(re.findall(r"^(?:struct|class|enum class) (\w+) [:{]", text, re.MULTILINE)):
            homes.setdefault((namespace, name), []).append(header)
    return [
        f"{name} is defined in {' and in '.join(map(str, headers))}"
        for (_, name), headers in homes.items()
        if len(headers) > 1
    ]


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
    faults = [f"docs/architecture.md: {fault}" for fault in faults] + types_defined_twice()
    print("".join(f"{fault}.\n" for fault in faults), end="")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

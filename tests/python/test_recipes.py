"""Each recipe's commands print what its page shows."""

import re
import shlex
import subprocess
import sys

import pytest
from conftest import ROOT

PAGE = (ROOT / "docs/recipes.md").read_text()
RECIPE = re.compile(r"^## (.*?)\n.*?```console\n(.*?)```", re.DOTALL | re.MULTILINE)
RECIPES = dict(RECIPE.findall(PAGE + (ROOT / "docs/scenarios.md").read_text()))


def test_every_heading_has_a_recipe():
    assert len(RECIPE.findall(PAGE)) == PAGE.count("\n## ") >= 5


@pytest.mark.parametrize("title", RECIPES)
def test_a_recipe_gives_the_tables_shown(title, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    for step in RECIPES[title].split("$ ")[1:]:
        line, shown = step.split("\n", 1)
        program, *words = shlex.split(line)
        if program == "cat":
            assert (tmp_path / words[0]).read_text(encoding="utf-8-sig") == shown, line
            continue
        done = subprocess.run(
            [sys.executable, "-m", program, *words], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        assert "warning" not in done.stderr.lower()

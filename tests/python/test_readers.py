from pathlib import Path

import pytest

import ucsolve

SAMPLES = Path(__file__).parent.parent / "formats" / "samples"


def test_several_files_are_scenarios(tmp_path):
    calm, storm = SAMPLES / "jl-v05-grid.json", tmp_path / "storm.json"
    storm.write_text(calm.read_text().replace("[100, 100]", "[100, 150]"))
    scenarios = ucsolve.read_case([calm, str(storm)])["scenarios"]
    assert [(one["name"], one["probability"]) for one in scenarios] == [
        ("jl-v05-grid", 0.5),
        ("storm", 0.5),
    ]
    assert scenarios[1]["buses"] == {"b": {"load_mw": [100, 150]}}
    with pytest.raises(ucsolve.InputError, match="no files"):
        ucsolve.read_case([])


def test_dc_lines_are_read_on_request(tmp_path):
    file = tmp_path / "grid.m"
    file.write_text((SAMPLES / "idle-dcline.m").read_text().replace("1 2 0 0 0", "1 2 1 0 0"))
    assert [link["name"] for link in ucsolve.read_case(file, dc_lines=True)["links"]] == ["dc1"]
    with pytest.warns(ucsolve.CaseWarning, match="dcline is ignored"):
        assert not ucsolve.read_case(file).get("links")

"""The released Python API, as python_api*.json record it. A call may only gain optional arguments."""

import inspect
import json
from pathlib import Path

import corrigo
import pytest


def parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


RECORDS = [
    pytest.param(path, was, id=f"{file.stem}: {path}")
    for file in sorted(Path(__file__).parent.glob("python_api*.json"))
    for path, was in json.loads(file.read_text()).items()
]


@pytest.mark.parametrize(("path", "was"), RECORDS)
def test_a_released_name_is_as_it_was(path, was):
    found = corrigo
    for name in path.split("."):
        found = getattr(found, name)
    assert "." in path or path in corrigo.__all__
    if "bases" in was:
        assert set(was["bases"]) <= {base.__name__ for base in found.__mro__}
        assert list(getattr(found, "_fields", ())) == was["fields"]
    elif "parameters" in was:
        now = parameters(found)
        for i, old in enumerate(was["parameters"]):
            # An argument that was required may gain a default.
            assert old in now if old[1] == "KEYWORD_ONLY" else old in (now[i], [*now[i][:2], None])
        assert all(new[2] is not None for new in now if new not in was["parameters"])
    else:
        assert not callable(found)

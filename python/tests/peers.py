"""Peers that come as system packages."""

import os

import pytest


def require(found, name):
    if not found:
        assert "CI" not in os.environ, f"{name} is missing"
        pytest.skip(f"{name} is not installed")
    return found

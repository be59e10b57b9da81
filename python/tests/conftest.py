from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def chain():
    return {
        "model": {"kind": "hubbard", "size": [4], "interaction": 1.0},
        "state": {"kind": "neel"},
        "observables": {"n": {"kind": "density", "site": 0, "spin": "up"}},
        "run": {"times": [0.5]},
    }

import os

import pytest

from tests.checkpoints.hobbled import Hobbles


@pytest.fixture
def hobbles(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _file: None)  # thousands of saves, and no power cut
    return Hobbles(monkeypatch)

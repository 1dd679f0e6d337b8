from pathlib import Path

import pytest
from dictcore import Dictionary


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[3]


@pytest.fixture(scope="session")
def places():
    return Dictionary.from_terms(
        {"New York": ["city", "state"], "York City": "club", "Zürich": "city", "東京": "city"}
    )

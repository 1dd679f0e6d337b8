import subprocess
import sysconfig
from pathlib import Path

import pytest
from dictcore import Dictionary


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[3]


@pytest.fixture(scope="session")
def program():
    """The command that was installed with the package."""
    return Path(sysconfig.get_path("scripts")) / "dictcli"


@pytest.fixture(scope="session")
def dictcli(program, repository):
    """Runs the command, and checks its status."""

    def run(*arguments, status=0, cwd=repository):
        command = [program, *map(str, arguments)]
        ran = subprocess.run(command, cwd=cwd, capture_output=True, check=False)
        ran.stdout, ran.stderr = ran.stdout.decode(), ran.stderr.decode()
        assert ran.returncode == status, ran.stderr
        return ran

    return run


@pytest.fixture(scope="session")
def places():
    return Dictionary.from_terms(
        {"New York": ["city", "state"], "York City": "club", "Zürich": "city", "東京": "city"}
    )

import json
import subprocess
from pathlib import Path

import pytest
from dictcore import Dictionary


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[3]


@pytest.fixture(scope="session")
def dictcli(repository):
    """Runs the command, and checks its status."""
    build = ["cargo", "build", "--quiet", "--message-format=json"]
    built = subprocess.run(build, cwd=repository, check=True, capture_output=True).stdout
    [program] = filter(None, (json.loads(line).get("executable") for line in built.splitlines()))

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

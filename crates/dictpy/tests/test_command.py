"""The script that the wheel installs must not show that Python starts it."""

import os
import signal
import subprocess
import sys

import dictcore
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they use its shell and locales")


@pytest.fixture
def shell(program, tmp_path):
    (tmp_path / "list").write_text("é\ntea\n", "utf-8")

    def run(line, **variables):
        environment = {"PATH": f"{program.parent}:{os.defpath}", **variables}
        ran = subprocess.run(
            ["bash", "-c", line], cwd=tmp_path, env=environment, capture_output=True, check=False
        )
        return ran.returncode, ran.stdout, ran.stderr

    return run


def test_its_version_and_statuses(shell):
    assert shell("dictcli --version") == (0, f"dictcli {dictcore.__version__}\n".encode(), b"")
    assert shell("echo more tea | dictcli search list") == (0, b"1:6:tea\n", b"")
    assert shell("echo more | dictcli search list") == (1, b"", b"")
    status, _, errors = shell("dictcli search list gone")
    assert (status, errors.startswith(b"dictcli: gone: ")) == (2, True)


def test_a_path_that_is_not_utf8(shell):
    line = r"echo tea >$'\xff' && dictcli search -H list $'\xff'"
    assert shell(line) == shell(line, LC_ALL="C") == (0, b"\\xff:1:1:tea\n", b"")


def test_closed_streams_and_pipes(shell):
    assert shell("yes tea | dictcli search list | head -1")[1:] == (b"1:1:tea\n", b"")
    for redirection in "<&-", "list >&-":
        status, _, errors = shell(f"dictcli search list {redirection}")
        assert (status, b"closed" in errors) == (2, True)


def test_grep_sees_the_locale_that_it_was_given(shell):
    line = "echo É | dictcli grep -ic é"
    assert shell(line, LANG="C")[1] == shell(line, LC_CTYPE="C")[1] == b"0\n"
    assert shell(line, LC_CTYPE="C.UTF-8")[1] == b"1\n"


def test_ctrl_c_ends_it_at_once(program, tmp_path):
    (tmp_path / "list").write_text("tea\n")
    with subprocess.Popen(
        [program, "search", tmp_path / "list"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as process:
        process.stdin.write(b"tea\n\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"1:1:tea\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT

"""The embedded server, in real processes."""

import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest

from ledger.errors import StoreError
from ledger.store.connection import server


def start(folder, *arguments):
    command = [sys.executable, "-m", "xvaledger", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.Popen(command, env=os.environ | {"XVA_DB": str(folder)}, text=True, **pipes)


def running(folder):
    return (folder / "pgdata/postmaster.pid").exists()


def test_commands_that_start_at_once_share_one_server_under_a_long_private_path(tmp_path):
    home = tmp_path / "home"
    home.mkdir(mode=0o700)
    folder = home / ("a long name with 'quotes' and é " * 5) / "ledger"
    commands = [start(folder, "init") for _ in range(3)]
    said = [command.communicate()[0] for command in commands]
    assert [command.returncode for command in commands] == [0, 0, 0], said
    assert sum("is created" in each for each in said) == 1
    assert not running(folder)
    assert [stat.S_IMODE(each.stat().st_mode) for each in (home, folder)] == [0o700, 0o700]

    def psql(statement):
        return start(folder, "psql", "-Atc", statement).communicate()[0]

    assert psql("SELECT position FROM log_head") == "0\n"
    assert "read-only" in psql("DROP TABLE events")


def test_it_is_private_and_durable_and_the_last_user_stops_it(tmp_path):
    first = server(str(tmp_path), create=True)
    first.__enter__()
    with server(str(tmp_path)) as address:
        first.__exit__(None, None, None)
        with psycopg.connect(address) as connection:
            names = ("listen_addresses", "fsync", "unix_socket_directories")
            listen, fsync, sockets = (connection.execute(f"SHOW {n}").fetchone()[0] for n in names)
        assert (listen, fsync) == ("", "on")
        assert stat.S_IMODE(Path(sockets).stat().st_mode) == 0o700
    assert not running(tmp_path)
    assert not Path(sockets).exists()


def test_a_server_left_by_a_killed_command_is_taken_over_and_stopped(tmp_path):
    script = (
        "import sys; from ledger.store.connection import server\n"
        "with server(sys.argv[1], create=True): print(flush=True); sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], **pipes) as holder:
        holder.stdout.readline()
        holder.send_signal(signal.SIGKILL)
    assert running(tmp_path)
    with server(str(tmp_path)) as address, psycopg.connect(address) as connection:
        assert connection.execute("SELECT 1").fetchone() == (1,)
    assert not running(tmp_path)


def test_only_init_creates_a_ledger(tmp_path):
    with pytest.raises(StoreError, match="xva init"), server(str(tmp_path / "typo")):
        pass
    assert list(tmp_path.iterdir()) == []

"""The embedded PostgreSQL server: started by the first command that needs it, stopped by the last.

Two file locks decide who is first and last, and both die with their process. The ledger's folder
is locked exclusively while a command arrives or leaves. Its `pgdata` folder is locked shared by
every command in between.
"""

import fcntl
import os
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from ledger.errors import StoreError
from ledger.store.binaries import NEW_LEDGER_VERSION, program_folder, server_user

DATABASE, SUPERUSER, PORT = "postgres", "xva", 5432
PATIENCE_SECONDS = 120
_POLL_SECONDS = 0.005
_LOG = "postgres.log"
_SOCKET_PREFIX = "xva-socket-"


@contextmanager
def embedded_server(folder: Path, create: bool) -> Iterator[Path]:
    """Yield the folder that holds the server's socket."""
    data = folder / "pgdata"
    with _plain_errors(folder):
        if not create and not (data / "PG_VERSION").exists():
            raise StoreError(f"There is no ledger in {folder}. Run: xva init")
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with _locked(folder):
            if not (data / "PG_VERSION").exists():
                _create(folder, data)
            presence = os.open(data, os.O_RDONLY)
            try:
                fcntl.flock(presence, fcntl.LOCK_SH)
                sockets = _listening_at(data) or _start(data)
            except BaseException:
                _leave(data, presence)
                raise
    try:
        yield sockets
    finally:
        with _plain_errors(folder), _locked(folder):
            _leave(data, presence)


@contextmanager
def _plain_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StoreError(f"The ledger in {folder} cannot be used: {error}") from error


@contextmanager
def _opened(folder: Path) -> Iterator[int]:
    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    with _opened(folder) as descriptor:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


def _leave(data: Path, presence: int) -> None:
    try:
        fcntl.flock(presence, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return
    else:
        _stop(data)
    finally:
        os.close(presence)


def _launch(
    program: str, data: Path, arguments: list[str], output: IO[bytes]
) -> subprocess.Popen[bytes]:
    user, version = server_user(data), data / "PG_VERSION"
    major = version.read_text().strip() if version.exists() else NEW_LEDGER_VERSION
    programs = program_folder(major, for_another_user=user is not None)
    with _opened(data) as descriptor:
        # An inherited descriptor lets the server's user in at this one folder, even when it may
        # not walk the folders above it. No permission has to be loosened.
        by_descriptor = user is not None and sys.platform == "linux"
        place = f"/proc/self/fd/{descriptor}" if by_descriptor else str(data.resolve())
        return subprocess.Popen(
            [programs / program, "--pgdata", place, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            cwd="/",
            env={"PATH": os.defpath, "LC_ALL": "C", "TZ": "UTC"},
            pass_fds=[descriptor],
            user=user.pw_uid if user else None,
            group=user.pw_gid if user else None,
            extra_groups=[] if user else None,
            start_new_session=True,  # Ctrl-C in one command must not reach a shared server.
        )


def _hand_over(folder: Path, data: Path) -> None:
    if user := server_user(data):
        os.chown(folder, user.pw_uid, user.pw_gid)


def _failure(what: str, log: Path) -> StoreError:
    last_lines = "\n".join(log.read_text(errors="replace").splitlines()[-6:])
    return StoreError(f"The embedded PostgreSQL could not {what}. From {log}:\n{last_lines}")


def _create(folder: Path, data: Path) -> None:
    """Build the cluster aside and rename it, so that a half-made one never passes for whole."""
    draft, log = folder / "pgdata.unfinished", folder / _LOG
    shutil.rmtree(draft, ignore_errors=True)
    if not any(folder.iterdir()):  # A folder that holds other files is not ours to change.
        folder.chmod(0o700)
    draft.mkdir(mode=0o700)
    _hand_over(draft, draft)
    options = [f"--username={SUPERUSER}", "--auth-local=trust", "--auth-host=reject"]
    with log.open("wb") as output:
        if _launch("initdb", draft, [*options, "--encoding=UTF8", "--locale=C"], output).wait():
            raise _failure("create the ledger", log)
    draft.rename(data)
    with _opened(folder) as descriptor:
        os.fsync(descriptor)


def _lock_file(data: Path) -> list[str]:
    """The lines of postmaster.pid: the fifth is the socket folder and the eighth the status."""
    try:
        lines = (data / "postmaster.pid").read_text().splitlines()
    except FileNotFoundError:
        return []
    return [line.strip() for line in lines] if len(lines) >= 8 else []


def _listening_at(data: Path) -> Path | None:
    lines = _lock_file(data)
    if not lines or lines[7] != "ready":
        return None
    with socket.socket(socket.AF_UNIX) as probe:
        listening = probe.connect_ex(f"{lines[4]}/.s.PGSQL.{PORT}") == 0
    return Path(lines[4]) if listening else None


def _start(data: Path) -> Path:
    # A socket's path is limited to about 100 bytes, so it cannot live beside the data.
    sockets = Path(tempfile.mkdtemp(prefix=_SOCKET_PREFIX, dir="/tmp"))
    _hand_over(sockets, data)
    settings = {"listen_addresses": "", "unix_socket_directories": sockets, "port": PORT}
    options = shlex.join(
        f"--{name}={value}" for name, value in (settings | {"fsync": "on"}).items()
    )
    log = data.with_name(_LOG)
    with log.open("wb") as output:
        waiting = ["--wait", f"--timeout={PATIENCE_SECONDS}"]
        starter = _launch("pg_ctl", data, ["start", *waiting, "-o", options], output)
    # pg_ctl only looks ten times a second, which would be felt in every command.
    while starter.poll() is None and not _listening_at(data):
        time.sleep(_POLL_SECONDS)
    starter.kill()
    starter.wait()
    if not _listening_at(data):
        shutil.rmtree(sockets, ignore_errors=True)
        raise _failure("start", log)
    return sockets


def _stop(data: Path) -> None:
    if not (sockets := _listening_at(data)):
        return
    log, deadline = data.with_name(_LOG), time.monotonic() + PATIENCE_SECONDS
    with log.open("ab") as output:
        refused = _launch("pg_ctl", data, ["stop", "--mode=fast", "--no-wait"], output).wait()
    while (data / "postmaster.pid").exists():
        if refused or time.monotonic() > deadline:
            raise _failure("stop", log)
        time.sleep(_POLL_SECONDS)
    if sockets.name.startswith(_SOCKET_PREFIX):
        with suppress(OSError):
            sockets.rmdir()

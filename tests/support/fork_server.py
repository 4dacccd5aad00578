"""A process that has imported the product once, and forks a process for each command.

A command's parent forks and ends at once. The caller adopts the orphan, and so waits for it and
signals it as it would any child. That needs Linux.
"""

import atexit
import ctypes
import gc
import io
import os
import runpy
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import NamedTuple

PR_SET_CHILD_SUBREAPER = 36
START_MORE_COMMANDS = {"demo", "drill"}
FLUSH_FAILED = 120

current = None
"""The server of this process, if it has one."""


class Command(NamedTuple):
    arguments: list[str]
    code: str
    """Run before the command."""
    folder: str
    environment: dict[str, str]
    blocked_signals: set[int]
    new_session: bool


class ForkServer:
    def __init__(self, channel, wait):
        self.owner = os.getpid()
        self._channel, self._wait = channel, wait
        self._messages = Connection(os.dup(channel.fileno()))
        self._lock = threading.Lock()
        atexit.register(self.close)

    @classmethod
    def start(cls):
        ours, its = socket.socketpair()
        code = (
            f"import sys; sys.path[:] = {sys.path!r}\n"
            "from tests.support import fork_server, forking, warm_up\n"
            "warm_up.warm_up(); forking.install(); fork_server.serve_on_standard_input()"
        )
        with its:
            process = subprocess.Popen([sys.executable, "-c", code], stdin=its, cwd="/")
        return cls(ours, process.wait)

    def fork(self, command, streams):
        """The ID of a new child of this process, with these three as its standard streams."""
        with self._lock, _adopting_orphans():
            try:
                socket.send_fds(self._channel, [b"."], streams)
                self._messages.send(command)
                answers = [self._messages.recv(), self._messages.recv()]
            except BaseException:
                self.close()  # A late answer must not pass for that of the next command.
                raise
        return max(answers)

    def close(self):
        if self.owner == os.getpid():
            self.owner = None
            self._channel.shutdown(socket.SHUT_RDWR)
            self._wait()


@contextmanager
def _adopting_orphans():
    """Only for a moment: other orphans would stay here as zombies."""
    prctl = ctypes.CDLL(None).prctl
    prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    try:
        yield
    finally:
        prctl(PR_SET_CHILD_SUBREAPER, 0, 0, 0, 0)


def serve_on_standard_input():
    gc.freeze()  # A collection in a fork would copy every page.
    _serve(socket.socket(fileno=os.dup(0)))


def _serve(channel):
    """Until its owner ends. Two answers a command: its ID, and 0 once it has been adopted."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    messages = Connection(os.dup(channel.fileno()))
    with suppress(EOFError, ConnectionError):
        while streams := socket.recv_fds(channel, 1, 3)[1]:
            command = messages.recv()
            if (parent := os.fork()) == 0:
                if os.fork() == 0:
                    channel.close()
                    _become(command, streams, messages)
                os._exit(0)
            for stream in streams:
                os.close(stream)
            os.waitpid(parent, 0)
            messages.send(0)
    os._exit(0)


def _become(command, streams, messages):
    status = 1
    try:
        with messages:
            try:
                _take_over(command, streams)
            finally:
                messages.send(os.getpid())
        if START_MORE_COMMANDS.intersection(command.arguments[:2]):
            _fork_own_server()
        _run(command)
        status = 0
    except SystemExit as end:
        if end.code is None or isinstance(end.code, int):
            status = end.code or 0
        else:
            print(end.code, file=sys.stderr)
    except BaseException:
        sys.excepthook(*sys.exc_info())
    finally:
        _end(status)


def _take_over(command, streams):
    """All that a new interpreter would have from its parent."""
    if command.new_session:
        os.setsid()
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        stream = _reopened(number, getattr(sys, name))
        setattr(sys, name, stream)
        setattr(sys, f"__{name}__", stream)
    os.chdir(command.folder)
    os.environ.clear()
    os.environ.update(command.environment)
    tempfile.tempdir = None
    time.tzset()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.pthread_sigmask(signal.SIG_SETMASK, command.blocked_signals)


def _reopened(number, old):
    unbuffered = number > 0 and old.write_through
    binary = os.fdopen(number, "wb" if number else "rb", 0 if unbuffered else -1, closefd=False)
    binary_file = getattr(binary, "raw", binary)
    binary_file.name = old.name
    by_line = not unbuffered and (number == 2 or binary.isatty())
    return io.TextIOWrapper(binary, old.encoding, old.errors, "\n", by_line, unbuffered)


def _fork_own_server():
    """Now, while there is one thread. It can adopt only what descends from it."""
    global current
    ours, its = socket.socketpair()
    if (server := os.fork()) == 0:
        ours.close()
        os.chdir("/")
        _serve(its)
    its.close()
    current = ForkServer(ours, lambda: os.waitpid(server, 0))


def _run(command):
    sys.argv = ["mcc", *command.arguments]
    exec(command.code, {"__name__": "__main__"})
    runpy.run_module("mcc", run_name="__main__", alter_sys=True)


def _end(status):
    """As the interpreter ends, but for taking its modules apart."""
    try:
        threading._shutdown()
        atexit._run_exitfuncs()
        for stream in (sys.stdout, sys.stderr):
            if not stream.closed:
                stream.flush()
    except OSError:
        status = FLUSH_FAILED
    finally:
        os._exit(status)

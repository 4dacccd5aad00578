"""Has `subprocess` start `python -m mcc` from the fork server, which spares seconds of imports.

Any other command line starts as usual. So does one with an option or a variable that a fork
cannot honour.
"""

import inspect
import os
import signal
import subprocess
import sys
from contextlib import suppress

from tests.support import fork_server
from tests.support.command import MCC, THEN_MCC

READ_AT_START = ("PYTHON", "LANG", "LC_", "LD_", "COVERAGE")
BEYOND_A_FORK = ("executable", "preexec_fn", "pass_fds", "shell", "gid", "gids", "uid")
STREAMS = ("p2cread", "c2pwrite", "errwrite")
PIPE_ENDS = ("p2cread", "p2cwrite", "c2pread", "c2pwrite", "errread", "errwrite")


def install():
    execute = subprocess.Popen._execute_child
    signature, usual = inspect.signature(execute), _read_at_start(os.environ)

    def execute_or_fork(process, *arguments):
        call = signature.bind(process, *arguments).arguments
        command = _command(call)
        if not command or _read_at_start(command.environment) != usual:
            return execute(process, *arguments)
        if not fork_server.current or fork_server.current.owner != os.getpid():
            fork_server.current = fork_server.ForkServer.start()
        streams = [own if call[name] == -1 else call[name] for own, name in enumerate(STREAMS)]
        process.pid = fork_server.current.fork(command, streams)
        process._child_created = True
        return process._close_pipe_fds(*(call[name] for name in PIPE_ENDS))

    if sys.platform == "linux":
        subprocess.Popen._execute_child = execute_or_fork


def _read_at_start(environment):
    return {name: value for name, value in environment.items() if name.startswith(READ_AT_START)}


def _command(call):
    if any(call[name] for name in BEYOND_A_FORK) or max(call["umask"], call["process_group"]) >= 0:
        return None
    with suppress(TypeError):
        words = [os.fsdecode(word) for word in call["args"]]
        has_code = words[:2] == [sys.executable, "-c"] and words[2].endswith(THEN_MCC)
        if words[:3] == MCC or has_code:
            return fork_server.Command(
                arguments=words[3:],
                code=words[2].removesuffix(THEN_MCC) if has_code else "",
                folder=os.fspath(os.path.realpath(call["cwd"] or ".", strict=True)),
                environment=dict(os.environ if call["env"] is None else call["env"]),
                blocked_signals=signal.pthread_sigmask(signal.SIG_BLOCK, ()),
                new_session=call["start_new_session"],
            )
    return None

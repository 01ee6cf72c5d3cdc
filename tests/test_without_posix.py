"""The commands in a Python that lacks the names that Windows lacks. A new command is a line in `WORKING`."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

RELEASED = Path(__file__).parent / "released" / "e56f126"

# In this order, in one folder, which holds a copy of RELEASED.
WORKING = [
    "generate triangle-chain k=2 --output chain.json",
    "solve chain.json --solver algorithm-b --output result.json --gantt chart.png",
    "solve clinic.csv --conflicts clinic-conflicts.csv --solver cpsat",
    "solve chain.json",
    "check chain.json --schedule result.json",
    "list",
    "starter",
    "report reproduction",
    "replay sweep triangle-chain/k=2/0 --solver algorithm-b",
    "export sweep --output supplement.zip",
    "verify supplement.zip",
    "merge reproduction reproduction --out merged",
]
REFUSED = ["sweep config.toml --out new", "reproduce --out new", "hunt --solver serial --size 3 --out new"]

SCRIPT = """
import json, os, resource, select, signal, sys, traceback
import subprocess  # now, as it chooses what it needs by the name of the system

for name in "fcntl grp pty pwd resource termios tty".split():
    sys.modules[name] = None
for module, names in {
    os: "fork forkpty register_at_fork getuid geteuid getgid getegid getpgid setpgid setsid killpg fchdir "
        "wait waitid wait4 mkfifo sched_getaffinity getloadavg statvfs lockf chown WNOHANG O_PATH O_NONBLOCK",
    select: "poll epoll POLLIN",
    signal: "SIGKILL SIGHUP SIGALRM SIGCHLD SIGPIPE SIGQUIT SIGSTOP SIGUSR1 SIGUSR2 alarm setitimer "
        "pthread_kill pthread_sigmask",
}.items():
    for name in names.split():
        vars(module).pop(name, None)

from typer.testing import CliRunner
import flowshop
from flowshop.cli.main import app

endings = {}
for line in sys.argv[1:]:
    if line.startswith("merge"):  # it uses psutil, whose half for Linux needs what that for Windows does not
        sys.modules["resource"] = resource
        import psutil
        sys.modules["resource"] = None
    done = CliRunner().invoke(app, line.split())
    crash = "" if done.exit_code in (0, 2) else "".join(traceback.format_exception(done.exception))
    endings[line] = done.exit_code, done.stderr + crash
endings["read_runs"] = len(flowshop.read_runs("sweep"))
print(json.dumps(endings))
"""


def test_what_starts_no_run_works_and_the_rest_says_so(tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "work")
    command = [sys.executable, "-c", SCRIPT, *REFUSED, *WORKING]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    endings = json.loads(done.stdout)

    for line in WORKING:
        status, message = endings[line]
        assert status == 0, f"{line}: {message}"
    assert endings["read_runs"] == len((RELEASED / "sweep" / "runs.csv").read_text().splitlines()) - 1
    for line in REFUSED:
        status, message = endings[line]
        assert (status, message.count("\n")) == (2, 1), f"{line}: {message}"
        assert "need POSIX processes" in message
    assert not (folder / "new").exists()

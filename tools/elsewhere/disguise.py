"""As `sitecustomize`, shows the project's own code the system that DFLPB_DISGUISE names.

Libraries still see Linux, without which they would not run.
"""

import builtins
import os
import pathlib
import signal
import subprocess
import sys

SYSTEM = os.environ["DFLPB_DISGUISE"]
OWN = {"dflpb", "tests", "bench", "fuzz", "tools", "__main__"}
LONGEST = 32_767  # characters of a command or a variable on Windows

LINUX_CALLS = "sched_getaffinity sched_setaffinity posix_fadvise memfd_create pipe2"
POSIX_MODULES = "fcntl grp posix pty pwd readline resource termios tty"
POSIX_CALLS = """fork forkpty register_at_fork mkfifo openpty killpg setsid getpgid getuid geteuid
    chown fchmod nice sysconf uname getloadavg wait wait4 O_NONBLOCK WNOHANG"""
POSIX_SIGNALS = """SIGHUP SIGKILL SIGSTOP SIGCONT SIGCHLD SIGPIPE SIGQUIT SIGALRM SIGVTALRM SIGUSR1
    SIGUSR2 alarm setitimer pause pthread_kill pthread_sigmask"""


def disguised(module, absent="", **changed):
    """A view of a module that lacks some names and has others changed. Tests may patch it."""
    own = {*absent.split(), *changed}

    class Disguised:
        @property
        def __dict__(self):
            return {key: value for key, value in vars(module).items() if key not in own} | changed

        def __getattr__(self, name):
            if name in own and name not in changed:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return changed[name] if name in own else getattr(module, name)

        def __setattr__(self, name, value):
            (changed if name in own else vars(module))[name] = value

        def __delattr__(self, name):
            del (changed if name in own else vars(module))[name]

    return Disguised()


class WindowsPopen(subprocess.Popen):
    def __init__(self, command, *arguments, **keywords):
        if keywords.get("preexec_fn") or keywords.get("pass_fds"):
            raise ValueError("preexec_fn and pass_fds are not supported on Windows")
        if sum(len(str(word)) + 1 for word in command) > LONGEST:
            raise OSError("the command is too long")
        super().__init__(command, *arguments, **keywords)

    def send_signal(self, number):
        if number not in (signal.SIGTERM, signal.SIGKILL):
            raise ValueError(f"Unsupported signal: {number}")
        super().send_signal(signal.SIGKILL)  # no handler gets to run


def kill_on_windows(process, number):
    raise OSError("on Windows, os.kill ends the process at once, whatever the signal")


def refuse_as_windows(event, arguments):
    if event == "os.putenv" and len(arguments[1]) > LONGEST:
        raise ValueError("the environment variable is too long")
    creates = event == "open" and isinstance(arguments[0], str) and arguments[2] & os.O_CREAT
    if creates and set(os.path.basename(arguments[0])) & set('<>:"|?*\\\n\t'):
        raise OSError(22, "Invalid argument", arguments[0])


def write_text(
    path, data, encoding=None, errors=None, newline=None, *, write=pathlib.Path.write_text
):
    return write(path, data, encoding, errors, "\r\n" if newline is None else newline)


absent_modules = []
modules = {"sys": disguised(sys, platform=SYSTEM), "os": disguised(os, LINUX_CALLS)}
if SYSTEM == "win32":
    absent_modules = POSIX_MODULES.split()
    modules["os"] = disguised(os, f"{LINUX_CALLS} {POSIX_CALLS}", name="nt", kill=kill_on_windows)
    modules["signal"] = disguised(signal, POSIX_SIGNALS)
    subprocess.Popen = WindowsPopen
    pathlib.Path.write_text = write_text
    sys.addaudithook(refuse_as_windows)


def import_disguised(name, globals=None, *arguments, real=builtins.__import__, **keywords):
    if (globals or {}).get("__name__", "").partition(".")[0] in OWN:
        if name in absent_modules:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        if name in modules:
            return modules[name]
    return real(name, globals, *arguments, **keywords)


builtins.__import__ = import_disguised

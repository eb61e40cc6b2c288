# The main process of a function's container, for any runtime but Node.js. It speaks the protocol of
# ../supervisor-protocol.ts, and enforces the limits itself, so that they hold while no worker is attached.
# Its arguments, if any, are the command that tells the runtime's version. See also supervisor.cjs.
import base64
import contextlib
import hashlib
import json
import os
import re
import select
import signal
import subprocess
import sys
import time

CALL = "/dev/shm/call"
NOBODY = 65534
DRAIN_SECONDS = 0.25
EXIT_POLL_SECONDS = 0.01
LAUNCH = "/cloudyard/launch.sh"
OOM_FILES = ["/sys/fs/cgroup/memory.events", "/sys/fs/cgroup/memory/memory.oom_control"]


def say(message):
    sys.stdout.write("\n" + json.dumps(message) + "\n")
    sys.stdout.flush()


def oom_kills():
    for path in filter(os.path.exists, OOM_FILES):
        with open(path) as file:
            return re.findall(r"^oom_kill (\d+)", file.read(), re.M)


def write(name, content):
    with open(f"{CALL}/{name}", "wb") as file:
        file.write(content)


def become_nobody():
    os.setgroups([])
    os.setgid(NOBODY)
    os.setuid(NOBODY)


class Process:
    """A tenant's process with its group. That of a handler is frozen between calls."""

    def __init__(self, request, payload):
        self.launch = request["launch"]
        theirs, self.channel = os.pipe()
        env = {**os.environ, "HOME": "/tmp", **self.launch["env"], "CLOUDYARD_CHANNEL": str(theirs)}
        if request["isText"]:
            env["PAYLOAD"] = payload
        with open(f"{CALL}/payload", "rb") as stdin:
            self.child = subprocess.Popen(
                ["/bin/sh", LAUNCH, *self.launch["command"]],
                cwd=self.launch["folder"], env=env, pass_fds=[theirs],
                stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                start_new_session=True, preexec_fn=become_nobody,
            )
        os.close(theirs)

    def signal(self, number):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.child.pid, number)

    def resume(self, launch):
        """False if it cannot serve that call, and has been cleared away."""
        if self.child.poll() is None and self.launch == launch:
            self.signal(signal.SIGCONT)
            with contextlib.suppress(BrokenPipeError):
                os.write(self.channel, b"\n")
                return True
        self.signal(signal.SIGKILL)
        self.child.wait()
        self.child.stdout.close()
        os.close(self.channel)
        return False

    def watch(self, request):
        """Returns once it has ended, or has written the mark that ends a handler's call."""
        mark, most = request["mark"].encode(), request["maxOutputBytes"]
        output, stopped, has_exited = bytearray(), None, False
        deadline = time.monotonic() + request["timeoutMs"] / 1000
        sources = [self.child.stdout.fileno()]
        while sources or not has_exited:
            if select.select(sources, [], [], EXIT_POLL_SECONDS if sources else 0.001)[0]:
                chunk = os.read(sources[0], 65536)
                sources = sources if chunk else []
                if len(output) <= most + len(mark):
                    output += chunk
                if len(output) > most + len(mark):
                    stopped = stopped or "output"
                elif not stopped and mark in output[-len(chunk) - len(mark):]:
                    break
            if not has_exited and self.child.poll() is not None:
                # A process that has left its group may keep the output open.
                has_exited, deadline = True, time.monotonic() + DRAIN_SECONDS
            if time.monotonic() > deadline:
                if has_exited:
                    break
                stopped = stopped or "timeout"
            if stopped or has_exited:
                self.signal(signal.SIGKILL)
        self.signal(signal.SIGSTOP)
        return stopped, output.split(mark)[0][:most]


def perform(request, process):
    payload = base64.b64decode(request["payload"])
    write("payload", payload)
    write("request", json.dumps({it: request[it] for it in ["context", "mark", "isText"]}).encode())
    write("outcome", b"")
    os.chmod(f"{CALL}/outcome", 0o666)

    started, kills_before = time.monotonic(), oom_kills()
    if not (process and process.resume(request["launch"])):
        process = Process(request, payload)
    stopped, output = process.watch(request)
    code = process.child.returncode
    is_large = os.path.getsize(f"{CALL}/outcome") > request["maxResultBytes"] + 1
    is_out_of_memory = code and oom_kills() != kills_before
    with open(f"{CALL}/outcome", errors="replace") as outcome:
        return process, {
            "seq": request["seq"],
            "exitCode": 128 - code if code and code < 0 else code,
            "durationMs": round((time.monotonic() - started) * 1000),
            "stopped": stopped or ("memory" if is_out_of_memory else "result" if is_large else None),
            "env": request["launch"]["env"],
            "output": base64.b64encode(output).decode(),
            "outcome": "" if is_large else outcome.read(),
        }


def version():
    if len(sys.argv) == 1:
        return "%d.%d.%d" % sys.version_info[:3]
    asked = subprocess.run(sys.argv[1:], stdin=subprocess.DEVNULL, capture_output=True, text=True)
    return (re.findall(r"\d+(?:\.\d+)+", asked.stdout + asked.stderr) or ["unknown"])[0]


def main():
    os.makedirs(CALL, exist_ok=True)
    say({"version": version()})
    process, last = None, {"seq": 0}
    for line in sys.stdin.buffer:
        checksum, text = line[:64].strip(), line[64:-1]
        if not checksum:
            continue
        if hashlib.sha256(text).hexdigest().encode() != checksum:
            say({"isGarbled": True})
            continue
        request = json.loads(text)
        if request["seq"] > last["seq"]:
            process, last = perform(request, process)
        say(last)


main()

"""Drives the program in a tmux server of the test's own, and reads its screen."""

import re
import shlex
import subprocess
import time

from harness import ROOT, TIMEOUT, Case, command, environment


class TerminalCase(Case):
    """Nothing here sleeps for a screen: it is read until it shows what is expected."""

    def tmux(self, *arguments):
        return subprocess.run(["tmux", "-u", "-f", "/dev/null", "-S", self.folder / "tmux", *map(str, arguments)],
                              env=environment({"LC_ALL": "C.UTF-8", "SHELL": "/bin/sh", "TMUX": ""}), cwd=ROOT,
                              stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT, check=True).stdout.decode()

    def shell(self, script, width=80, height=24):
        self.tmux("start-server", ";", "set", "-g", "status", "off", ";", "set", "-g", "default-terminal", "screen",
                  ";", "new-session", "-d", "-x", width, "-y", height, script)
        self.addCleanup(self.tmux, "kill-server")

    def browse(self, *arguments, before="", **size):
        """`before` is shell text: variables, or the start of a pipe."""
        line = shlex.join(command(["browse", *arguments]))
        self.shell(f"{before} {line}; echo status $?; cat", **size)
        return self.see("q quit")

    def press(self, keys):
        """tmux's names of keys, with spaces between them. Any other word is typed."""
        self.tmux("send-keys", "--", *keys.split())

    def click(self, x, y, button=0):
        """As xterm's oldest protocol has it; the wheel is buttons 64 and 65."""
        events = [button] if button else [button, 3]
        self.tmux("send-keys", "-H", *(f"{byte:02x}" for event in events
                                       for byte in b"\033[M" + bytes([32 + event, 33 + x, 33 + y])))

    def see(self, *patterns, absent=None, styles=False):
        """The first screen with every pattern. A space in one stands for any number of them."""
        deadline = time.monotonic() + TIMEOUT / 4
        while True:
            screen = self.tmux("capture-pane", "-p", *(["-e"] if styles else []))
            missing = [pattern for pattern in patterns if not re.search(pattern.replace(" ", " +"), screen, re.M)]
            if not missing and not (absent and re.search(absent, screen, re.M)):
                return screen
            if time.monotonic() > deadline:
                self.fail(f"wanted {missing}, and not {absent!r}, on this screen:\n{screen}")
            time.sleep(0.02)

    def after(self, keys, *patterns, **options):
        self.press(keys)
        return self.see(*patterns, **options)

    def quit(self):
        """Under the sanitizers, the status also tells of leaks."""
        self.after("q", "^status 0")

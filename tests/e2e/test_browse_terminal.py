"""browse and the terminal: sizes, locales, the mouse, signals, and keys at random."""

import fcntl
import os
import pty
import random
import select
import shlex
import signal
import struct
import subprocess
import termios
import time
import unittest

from harness import CAPTURES, TIMEOUT, Case, command, environment
from small_packets import hello
from terminal import TerminalCase

CAMPUS = CAPTURES / "mt-v2.pcap"
COLOR = "\033\\[3([1-7]|8;5;\\d+)m"


class Terminal(TerminalCase):
    def resize(self, width, height):
        self.tmux("resize-window", "-x", width, "-y", height)

    def test_resizes(self):
        self.browse(CAMPUS)
        self.after("6 j j", "> 3 ", "^─ 10.1.* bytes? at 0", absent="Destination")
        self.resize(200, 50)
        self.see("> 3 ", "Source Destination", "^ 45 12:00", "^─ 267 packets .*┬─ 10.1", "q quit")
        self.resize(4, 2)
        self.see("^ OS…")
        self.resize(80, 24)
        self.see("> 3 ", "9Timeline", "q quit")
        self.quit()

    def test_colour(self):
        self.browse(CAMPUS, before="TERM=screen-256color")
        self.assertNotRegex(self.after("2", COLOR, "core2", styles=True), "\033\\[4[0-7]m")

    def test_no_colour_and_ascii(self):
        self.browse("--router", "edge1", CAMPUS, before="NO_COLOR=1 LC_ALL=C")
        for keys, sign in ("2", r"10 \|-v core1"), ("4", r"\* edge1"), ("9", "#"), ("?", r"\+- Keys"):
            self.assertTrue(self.after(keys, sign).isascii())
            self.assertNotRegex(self.see("\033\\[7m", styles=True), COLOR)

    def test_the_capture_on_standard_input(self):
        self.browse("-", before=f"cat {shlex.quote(str(CAMPUS))} |")
        self.after("6 G", "> 267 ")
        self.after("3 @ +12 Enter", "time 12:00:12")
        self.quit()

    def test_the_mouse(self):
        screen = self.browse("--router", "edge1", CAMPUS).split("\n")
        self.click(screen[1].index("Routes"), 1)
        self.see(">10.0.0.1/32")
        self.click(5, 6)
        self.see(">10.0.0.3/32")
        self.click(5, 6)
        self.see("installed: 10.0.0.3/32")
        self.click(5, 6, button=65)
        self.see("Next hops\n>10.0.0.4/32")
        self.click(screen[0].index("root"), 0)
        self.see("Root router")
        footer = self.after("Escape", "q quit").split("\n")[23]
        self.click(footer.index("quit"), 23)
        self.see("status 0")

    def test_signals_restore_the_terminal(self):
        line = shlex.join(command(["browse", CAMPUS]))
        self.shell("PS1='ready> ' ENV= sh -i", width=200)
        self.see("ready>")
        for keys, start in ("C-z", line), ("C-c", "fg"):
            self.tmux("send-keys", start, "Enter")
            self.see("q quit")
            self.after(keys, r"ready>\s*\Z", absent="q quit")
            self.assertEqual(self.tmux("display", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}"), "0 0 1\n")
            self.tmux("send-keys", f"stty -a; echo {keys}", "Enter")
            self.see(f"^{keys}\nready>", " icanon", " echo ", absent="-icanon")

    def test_refusals(self):
        self.assertIn("needs a terminal", self.refusal("browse", CAMPUS))
        for arguments, variables, message in (([self.folder / "none.pcap"], "", "no such file"),
                                              (["--router", "edge7", CAMPUS], "", "no router 'edge7'"),
                                              ([CAMPUS], "TERM=dumb", "cannot draw on a terminal of type 'dumb'")):
            with self.subTest(message=message):
                line = f"{variables} {shlex.join(command(['browse', *arguments]))}; echo status $?; cat"
                self.tmux("respawn-pane", "-k", line) if (self.folder / "tmux").exists() else self.shell(line, width=200)
                self.see(message, "^status 2")


class RandomKeys(Case):
    """On a bare pseudo-terminal, which is much quicker than tmux. A larger ROUNDS searches further."""

    ROUNDS = int(os.environ.get("ROUNDS", 100))
    KEYS = [*"123456789" * 2, *"jjjkkhlgGtTmrRai@[]pdfwxxcuuuX!?/nNsSz<> \t\t\t\r\r\r\r\r\r\x7f\x7f\x0c\x15é\0",
            *(f"\033O{letter}" for letter in "ABCDFH"), "\033[5~", "\033[6~", "\033[Z", *["\033\033OB"] * 8,
            "c5\r", "/1\r", "rcore\r", "d10.0.0.6\r", "f10.0.0.1\r", "w10.1.1.0/24\r", "@+12\r", "@frame:3\r", "@end\r"]

    def drain(self, process, ours, theirs):
        """Until the program has taken every key."""
        deadline = time.monotonic() + TIMEOUT
        while process.poll() is None:
            self.assertLess(time.monotonic(), deadline, "it hangs")
            if select.select([ours], [], [], 0.001)[0]:
                self.output += os.read(ours, 1 << 16)
            elif b"quit" in self.output and fcntl.ioctl(theirs, termios.FIONREAD, bytes(4)) == bytes(4):
                return

    def start(self, capture):
        """The terminal is not the program's controlling one, so it gets no signal from it."""
        ours, theirs = pty.openpty()
        self.terminal = open(ours, "rb", buffering=0)
        self.addCleanup(self.terminal.close)
        self.addCleanup(os.close, theirs)
        fcntl.ioctl(ours, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        with (self.folder / "errors").open("w") as log:
            process = subprocess.Popen(command(["browse", capture]), stdin=theirs, stdout=theirs, stderr=log,
                                       cwd=self.folder,  # where the keys may save a pane
                                       env=environment({"TERM": "xterm", "LC_ALL": "C.UTF-8"}))
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        self.output = b""
        return process, ours, theirs

    def play(self, seed, capture):
        chance = random.Random(seed)
        process, ours, theirs = self.start(capture)
        errors = self.folder / "errors"
        for _ in range(self.ROUNDS):
            self.drain(process, ours, theirs)
            height, width = chance.choice([(24, 80), (50, 200), (chance.randint(1, 12), chance.randint(1, 30)),
                                           (chance.randint(1, 60), chance.randint(1, 250))])
            fcntl.ioctl(ours, termios.TIOCSWINSZ, struct.pack("4H", height, width, 0, 0))
            process.send_signal(signal.SIGWINCH)
            # Above the footer, where a click could quit, and amid the keys, so that it meets this size.
            click = f"\033[<{chance.choice([0, 0, 64, 65])};{chance.randint(1, width)};{chance.randrange(height)}M"
            keys = chance.choices(self.KEYS, k=15)
            os.write(ours, "".join([*keys[:8], click, *keys[8:]]).encode())
        self.drain(process, ours, theirs)
        self.assertIsNone(process.poll(), errors.read_text())
        deadline = time.monotonic() + TIMEOUT
        while process.poll() is None and time.monotonic() < deadline:
            os.write(ours, b"\033\033OBq")
            self.drain(process, ours, theirs)
        self.assertEqual(process.poll(), 0, errors.read_text())

    def test_it_ends_with_its_terminal(self):
        process, ours, theirs = self.start(CAMPUS)
        self.drain(process, ours, theirs)
        self.terminal.close()
        self.assertEqual(process.wait(TIMEOUT), 0)

    def test_an_empty_capture(self):
        self.play(1, self.capture([]))

    def test_hellos_alone(self):
        self.play(2, self.capture([hello("1.1.1.1", "2.2.2.2"), hello("2.2.2.2", source="10.1.0.2", time=3)]))

    def test_several_topologies(self):
        self.play(3, CAPTURES / "events.pcap")
        self.assertIn(b"SIMULATION", self.output)


if __name__ == "__main__":
    unittest.main()

"""What all commands share: help, usage errors, unreadable input, colour, -o, and running short of things."""

import os
import pty
import re
import resource
import select
import shlex
import signal
import subprocess
import time
import unittest

import questions
from harness import CAPTURES, ROOT, SANITIZED, TIMEOUT, V2, Case, Frame, command, environment, pcap, run, run_on_terminal
from small_packets import hello, number, update, wire

MT = CAPTURES / "mt-v2.pcap"
COMMANDS = ("summary", "decode", "lsdb", "routes")


def run_limited(kind, limit, *arguments):
    return subprocess.run(command(arguments), capture_output=True, text=True, timeout=TIMEOUT, check=False,
                          preexec_fn=lambda: resource.setrlimit(kind, (limit, limit)))


class Usage(Case):
    def test_version(self):
        self.assertRegex(self.text("--version"), r"^ospfscope \d+\.\d+\.\d+\n$")

    def test_every_command_has_help_with_an_example(self):
        names = questions.commands()
        self.assertLessEqual(set(COMMANDS), set(names))
        for name in names:
            page = self.text(name, "--help")
            self.assertRegex(page, rf"(?s)^Usage: ospfscope {name} .*--names.*--keys.*\nExamples?:\n  ospfscope ")
            self.assertEqual(self.text("help", name), page)

    def test_the_examples_work(self):
        for words in ([], ["summary"], ["decode"], ["lsdb"]):
            examples = re.findall(r"^  ospfscope (.*captures/.*)", self.text(*words, "--help"), re.M)
            self.assertTrue(examples)
            for example in examples:
                self.assertTrue(self.text(*shlex.split(example), cwd=ROOT))

    def test_mistakes_get_the_nearest_match(self):
        for words, hint in ((["rotues", MT], "did you mean 'routes'"), (["lsdb", "--jsno", MT], "did you mean '--json'"),
                            (["decode", "--type", "helo", MT], "'hello'"), (["decode", "--exclusion", "on", MT], "an option of"),
                            (["lsdb", MT, "--area"], "needs a value"), (["lsdb"], "needs a capture"),
                            (["lsdb", "--json", "--csv", MT], "choose one"), ([], "Usage:")):
            self.assertIn(hint, self.refusal(*words))

    def test_options_stand_anywhere(self):
        expected = self.text("lsdb", "--type", "network", MT)
        self.assertEqual(self.text("lsdb", MT, "--type=network"), expected)
        self.assertEqual(self.text("--type", "network", "lsdb", "-", stdin=MT.read_bytes()), expected)


class Input(Case):
    def test_each_kind_of_useless_file_is_told_apart(self):
        files = {
            self.folder / "absent.pcap": "no such file",
            self.folder: "directory",
            self.file("nothing", ""): "empty",
            self.file("noise", bytes(range(256))): "not a",
            self.capture([], "header.pcap"): "has no frames",
            self.capture([Frame(1, bytes(12) + b"\x08\x06" + bytes(28))]): "no OSPF packets in 1 frame: 1 other traffic",
        }
        for path, cause in files.items():
            for name in COMMANDS:
                self.assertRegex(self.result(name, path, status=2).err, f"{re.escape(str(path))}: .*{cause}")

    def test_a_file_cut_short_gives_its_results_and_a_warning(self):
        result = self.result("decode", self.file("cut.pcap", pcap([hello("1.1.1.1"), hello("2.2.2.2")])[:-9]))
        self.assertEqual(len(result.out.splitlines()), 1)
        self.assertIn("warning: ", result.err)


class Terminal(Case):
    def test_colour(self):
        self.assertIn("\x1b[", run_on_terminal(MT).out)
        self.assertIn("\x1b[", self.text("--color", "always", MT, env={"NO_COLOR": "1"}))
        self.assertEqual(re.sub("\x1b\\[[0-9;]*m", "", self.text("--color", "always", MT)), self.text(MT))
        for result in (run_on_terminal(MT, env={"NO_COLOR": "1"}), run_on_terminal(MT, "--color", "never"),
                       run_on_terminal(MT, "--json"), run(MT)):
            self.assertNotRegex(result.out, "\x1b\\[[0-9;]*m")

    def test_a_long_run_shows_progress_and_erases_it(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)

        def read_until(pattern):
            screen = b""
            while not re.search(pattern, screen):
                self.assertTrue(select.select([ours], [], [], TIMEOUT)[0], screen)
                screen += os.read(ours, 4096)

        with subprocess.Popen(command(["lsdb", "-"]), stdin=subprocess.PIPE, stdout=theirs, stderr=theirs,
                              env=environment({"NO_COLOR": "1"})) as process:
            process.stdin.write(MT.read_bytes())
            process.stdin.flush()
            read_until(rb"reading: [\d,]+ bytes, \d+ s")
            process.stdin.close()
            read_until(rb"\r\x1b\[KOSPFv2")

    def test_a_message_erases_the_progress_first(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        with subprocess.Popen(command(["lsdb", "-"]), stdin=subprocess.PIPE, stdout=theirs, stderr=theirs,
                              env=environment({"NO_COLOR": "1"}), start_new_session=True):
            self.assertTrue(select.select([ours], [], [], TIMEOUT)[0])
        screen = b""
        while select.select([ours], [], [], 0.05)[0]:
            screen += os.read(ours, 4096)
        self.assertRegex(screen, rb"\r\x1b\[Kospfscope: error: ")

    def test_an_interrupt_erases_the_progress_and_the_unfinished_file(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        with subprocess.Popen(command(["lsdb", "-o", self.folder / "out", "-"]), stdin=subprocess.PIPE, stderr=theirs,
                              env=environment({}), preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            self.assertTrue(select.select([ours], [], [], TIMEOUT)[0])
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(TIMEOUT), -signal.SIGINT)
        screen = b""
        while select.select([ours], [], [], 0.05)[0]:
            screen += os.read(ours, 4096)
        self.assertRegex(screen, rb"(?s)reading: .*\r\x1b\[K$")
        self.assertEqual(list(self.folder.iterdir()), [])

    def screen_of_pipeline(self, reader):
        """What the terminal gets while `decode` is fed, until it shows progress."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        capture, screen, end = MT.read_bytes(), b"", time.monotonic() + TIMEOUT
        with subprocess.Popen(["sh", "-c", f'"$@" | {reader}', "sh", *command(["decode", "-"])], stdin=subprocess.PIPE,
                              stdout=theirs, stderr=theirs, env=environment({}), start_new_session=True) as process:
            process.stdin.write(capture[:24])
            while time.monotonic() < end and b"reading" not in screen:
                process.stdin.write(capture[24:])
                process.stdin.flush()
                while select.select([ours], [], [], 0.01)[0]:
                    screen += os.read(ours, 4096)
            process.stdin.close()
            process.wait()
            while select.select([ours], [], [], 0.05)[0]:
                screen += os.read(ours, 4096)
        return screen

    @unittest.skipUnless(os.path.exists("/proc/self/fd"), "needs /proc")
    def test_progress_shows_while_a_pipe_takes_the_output(self):
        self.assertRegex(self.screen_of_pipeline("cat >/dev/null"), rb"(?s)reading: .*\r\x1b\[K$")


class Output(Case):
    def test_a_file_gets_what_standard_output_would(self):
        self.assertEqual(self.text("lsdb", "-o", self.folder / "out", MT), "")
        self.assertEqual((self.folder / "out").read_text(), self.text("lsdb", MT))

    def test_a_failed_run_leaves_the_old_file(self):
        old = self.file("out", "precious")
        self.refusal("lsdb", "-o", old, MT, self.folder / "absent.pcap")
        too_large = run_limited(resource.RLIMIT_FSIZE, 4096, "decode", "-o", old, V2)
        self.assertEqual(too_large.returncode, 2)
        self.assertIn("cannot write", too_large.stderr)
        self.assertEqual((old.read_text(), list(self.folder.iterdir())), ("precious", [old]))

    def test_never_over_an_input(self):
        capture, names = self.file("in.pcap", MT.read_bytes()), self.file("names", "10.0.0.1 a")
        (self.folder / "link").symlink_to(capture)
        for target in (capture, self.folder / "link", names):
            self.assertIn("is an input", self.refusal("lsdb", "--names", names, "-o", target, capture))
        self.assertEqual((capture.read_bytes(), names.read_text()), (MT.read_bytes(), "10.0.0.1 a"))

    @unittest.skipUnless(os.path.exists("/dev/full"), "no /dev/full")
    def test_a_full_disk(self):
        for name in COMMANDS:
            with open("/dev/full", "wb") as full:
                done = subprocess.run(command([name, V2]), stdout=full, stderr=subprocess.PIPE, text=True, check=False)
            self.assertEqual(done.returncode, 2)
            self.assertIn("No space left", done.stderr)

    def test_a_closed_pipe_ends_quietly(self):
        with subprocess.Popen(command(["decode", "-x", V2]), stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            process.stdout.readline()
            process.stdout.close()
            self.assertEqual((process.stderr.read(), process.wait()), (b"", 0))

    @unittest.skipIf(SANITIZED, "ASan needs terabytes of address space")
    def test_out_of_memory(self):
        step = 1 << 20
        too_little, enough = 4 * step, 516 * step
        while enough - too_little > step:
            size = (too_little + enough) // 2
            if run_limited(resource.RLIMIT_AS, size, "lsdb", MT).returncode == 0:
                enough = size
            else:
                too_little = size
        bulky = [wire.Lsa(0x420A, 200 << 24 | n, number("1.1.1.1"), bytes(60000)) for n in range(100)]
        capture = self.capture([update("1.1.1.1", lsa) for lsa in bulky])
        done = run_limited(resource.RLIMIT_AS, enough + step, "lsdb", "-o", self.folder / "out", capture)
        self.assertEqual((done.returncode, list(self.folder.iterdir())), (2, [capture]))
        self.assertIn("out of memory", done.stderr)


if __name__ == "__main__":
    unittest.main()

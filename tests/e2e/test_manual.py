"""The manual's examples show what the program prints, and its pages miss no option, key or link."""

import json
import os
import re
import shlex
import subprocess
import unittest

import questions
from harness import CAPTURES, PROGRAM, ROOT, SANITIZED, TIMEOUT, Case, environment, run

PAGES = [ROOT / "README.md", CAPTURES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
VARIED = {"events.pcap", "dst-src.pcap", "multi-area-v2.pcapng", "mt-v3.pcap"}


def examples(page):
    """Each `$ ` line of a console block, with the lines that follow it."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, *lines = example.rstrip("\n").split("\n")
            yield command, lines


def pattern(lines):
    """A line of three dots stands for any lines."""
    return "".join(r"(?:.*\n)*" if line.strip() == "..." else re.escape(line) + r"\n" for line in lines)


def anchors(page):
    """The headings, as links name them."""
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.M)]


def documented_keys():
    """By command, the words in code type: those of its section, and the keys that every object has."""
    preamble, *sections = (ROOT / "docs" / "json.md").read_text().split("\n## ")
    common = re.search(r"Every object.*?\.", preamble)[0]
    return {section.split()[0]: set(re.findall(r"`(\w+)`", common + section)) for section in sections}


class Manual(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "captures").symlink_to(CAPTURES)
        (self.folder / "ospfscope").symlink_to(PROGRAM)

    def shell(self, command):
        return subprocess.run(command, shell=True, cwd=self.folder, stdin=subprocess.DEVNULL, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=TIMEOUT, check=False,
                              env=environment({"PATH": f"{self.folder}:{os.environ['PATH']}"}))

    def commands(self):
        names = questions.commands()
        self.assertIn("routes", names)
        return names

    def test_examples_show_real_output(self):
        found = [(page, *example) for page in PAGES for example in examples(page)]
        self.assertTrue(found)
        for page, command, lines in found:
            with self.subTest(page=page.name, command=command):
                output = self.shell(command).stdout
                self.assertTrue(re.fullmatch(pattern(lines), output), f"it prints:\n{output}")

    def test_the_examples_of_help_run(self):
        for name in self.commands():
            lines = re.findall(r"^  (ospfscope .*captures/.*)", self.text(name, "--help"), re.M)
            with self.subTest(command=name):
                self.assertTrue(lines, "it has no example on a sample capture")
                for line in lines if name != "browse" else []:
                    done = self.shell(line)
                    self.assertIn(done.returncode, (0, 1), done.stdout)

    def test_the_man_page_has_every_command_and_option(self):
        words = set(re.findall(r"[\w-]+", (ROOT / "man" / "ospfscope.1").read_text()))
        for name in self.commands():
            options = re.findall(r"^ +(?:-\w, )?-(-[\w-]+)", self.text(name, "--help"), re.M)
            self.assertEqual({name, *options} - words, set())

    def test_the_readme_and_the_man_page_group_the_commands_as_help_does(self):
        jobs = questions.jobs()
        table = PAGES[0].read_text().split("| Job | Commands |")[1].split("\n\n")[0]
        rows = re.findall(r"^\| (.*?) \| (.*)", table, re.M)
        self.assertEqual({job: re.findall(r"`(\w+)`", cell) for job, cell in rows}, jobs)
        page = (ROOT / "man" / "ospfscope.1").read_text().split(".Sh COMMANDS")[1].split("\n.Sh ")[0]
        sections = {part.split("\n")[0]: re.findall(r"^\.It Cm (\w+)", part, re.M) for part in page.split("\n.Ss ")[1:]}
        self.assertEqual({job: list(dict.fromkeys(names)) for job, names in sections.items()}, jobs)

    def offered(self, *words):
        """What bash completes the last word to."""
        script = ('. "$0"; COMP_WORDS=(ospfscope "$@"); COMP_CWORD=$#; compopt() { echo FILES; }; '
                  '_ospfscope "./ospfscope" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}"')
        return self.shell(shlex.join(["bash", "-c", script, str(ROOT / "completion" / "ospfscope"), *words])).stdout.split()

    @unittest.skipIf(SANITIZED, "it only reads --help")
    def test_bash_completes_every_command_and_option(self):
        self.assertCountEqual(self.offered(""), ["FILES", *self.commands()])
        for name in self.commands():
            options = re.findall(r"^  (?:-\w, |    )(--[\w-]+)", self.text(name, "--help"), re.M)
            self.assertCountEqual(self.offered(name, "--"), ["--help", *options], name)
        self.assertEqual(self.offered("plan", "--verify", ""), ["FILES"])
        self.assertEqual(self.offered("routes", "--rfc1583", ""), ["on", "off"])
        stages = self.offered("audit", "--require", "")
        self.assertIn("exclusion", stages)
        for stage in stages:
            self.assertIn(run("audit", "--require", stage, CAPTURES / "mt-v2.pcap").status, (0, 1))

    def test_the_demo_is_a_short_tour(self):
        done = self.shell(shlex.join([str(ROOT / "scripts" / "demo"), "ospfscope"]))
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertRegex(done.stdout, r"(?s)\n1\. .*delivered.*\n2\. .*planned outage.*\n3\. .*ospfscope browse")
        self.assertLess(done.stdout.count("\n"), 60)

    def command_lines(self, capture, templates):
        """The templates as command lines, without repeats and with no option of format."""
        routes = self.rows("routes", "--router", "all", capture)
        address = routes[-1]["prefix"].split("/")[0]
        subjects = questions.Subjects(routes[0]["router"], routes[-1]["router"], address, address)
        lines = (questions.words(template, subjects, capture) for template in templates)
        return {tuple(word for word in line if word not in ("--json", "--csv")) for line in lines}

    @unittest.skipIf(SANITIZED, "it is slow there, and test_mutations.py asks the same questions")
    def test_every_json_key_is_documented(self):
        written = {name: set() for name in self.commands() if "  --json  " in self.text(name, "--help")}
        templates = [template for template in questions.templates() if template.split()[0] in written]
        wire_formats = ["decode FILE", "lsdb FILE"]  # the other commands' keys do not follow the encoding
        for capture in CAPTURES.glob("*.pcap*"):
            for words in self.command_lines(capture, templates if capture.name in VARIED else wire_formats):
                written[words[0]].update(*map(json.loads, run(*words, "--json").out.splitlines()))
        documented = documented_keys()
        for name, keys in written.items():
            with self.subTest(command=name):
                self.assertTrue(keys)
                self.assertEqual(keys - documented[name], set())

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    self.assertIn(anchor, anchors(target), f"{page.name}: {path}")

    def test_the_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"({page.relative_to(ROOT)})", PAGES[0].read_text())


if __name__ == "__main__":
    unittest.main()

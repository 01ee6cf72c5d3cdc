"""A program's table: what is refused before anything runs, and what its key covers."""

import shutil
import warnings

import pytest

import flowshop
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.planner import make_plan
from flowshop.harness.resuming.reasons import changed_settings
from tests.harness.support import key_of

BLOCK = '[[instances]]\nfamily = "tree"\nn = 3\n'
SCRIPT = "#!/bin/sh\necho order 0 1 2\n"


@pytest.fixture
def executable(write):
    return lambda name, text=SCRIPT: write(name, text).chmod(0o755)


def solvers_of(write, entry, folder="."):
    return make_plan(read_config(write(f"{folder}/a.toml", f"solvers = [\n{entry},\n]\n{BLOCK}"))).solvers


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ('command = ["./absent"]', "'./absent' does not exist in"),
        ('command = ["./ils {instance}"]', "each argument is a word of its own"),
        ('command = ["ils"]', "is on PATH; for the file in .*, write './ils'"),
        ('command = ["./plain"]', "not executable"),
        ('command = ["./"]', "is a folder"),
        ('command = ["./bare"]', "without a #! line"),
        ('command = ["./lost"]', "names '/no/shell'"),
        ('command = ["./unlisted"]', "names 'no-such-shell', which is not on PATH"),
        ('command = ["./windows"]', "Unix line ends"),
        ("command = []", "names no program"),
        ("command = 7", "a list of words"),
        ('command = [["./ils"], ["./ils"]]', "each word of a command"),
        ('command = "./ils \'open"', "no closing quotation"),
        (r'command = ["./ils", "\u0000"]', "zero byte"),
        ('comand = ["./ils"]', "did you mean 'command'"),
        ('command = ["./ils"], edges = "agreement"', "did you mean 'agreements'"),
        ('command = ["./ils"], depth = 3', "the command has no {depth}"),
        ('command = ["./ils"], lable = "a"', "did you mean 'label'"),
        ('command = ["./ils", "{instance}"], instance = 1', "is no option"),
        ('command = ["./ils"], depends = ["absent"]', "no file matches"),
    ],
)
def test_a_faulty_program_is_refused_with_its_line(write, executable, entry, cause):
    executable("ils")
    write("plain", SCRIPT)
    executable("bare", "echo order 0 1 2\n")
    executable("lost", "#!/no/shell\n")
    executable("unlisted", "#!/usr/bin/env no-such-shell\n")
    executable("windows", "#!/bin/sh\r\n")
    with pytest.raises(flowshop.InputError, match=rf"a\.toml, line 3: .*{cause}"):
        solvers_of(write, f'"serial",\n{{ {entry} }}')


def test_the_key_covers_the_words_and_the_code_but_no_log(write, executable):
    executable("ils")
    for name in ("helper.py", "model.jar", "ils.cfg", "log.txt"):
        write(name, "one")
    entry = {"command": "./ils helper.py --model=model.jar log.txt", "depends": ["ils.cfg"]}
    keys = [key_of(entry), key_of(entry | {"edges": "agreements"})]
    keys.append(key_of(entry | {"command": entry["command"] + " -v"}))
    write("log.txt", "two")
    assert key_of(entry | {"label": "other", "trust_bound": True}) == keys[0]
    for name in ("ils", "helper.py", "model.jar", "ils.cfg"):
        write(name, SCRIPT + "# two")
        keys.append(key_of(entry))
    assert len(set(keys)) == len(keys)


def test_a_study_may_move_and_the_journal_gets_its_small_texts(write, executable):
    executable("here/ils.sh")
    write("here/ils.cfg", "depth 3")
    write("here/large.cfg", "0" * 10**6)
    shutil.copytree("here", "there")
    entry = '{ command = ["sh", "ils.sh"], depends = ["*.cfg"] }'
    [here], [there] = (solvers_of(write, entry, folder) for folder in ("here", "there"))
    assert (here.key, here.label) == (there.key, "ils.sh")
    assert here.code.files() == {"ils.sh": SCRIPT, "ils.cfg": "depth 3"}


def test_other_words_or_edges_are_settings_that_keep_never_accepts(write, executable):
    executable("ils")
    [old] = solvers_of(write, '{ command = "./ils fast" }')
    executable("ils", SCRIPT + "# recompiled")
    entries = ['"./ils fast"', '"./ils slow"', '"./ils fast", edges = "agreements"']
    news = [solvers_of(write, f"{{ command = {entry} }}")[0] for entry in entries]
    assert [bool(changed_settings(old, new)) for new in news] == [False, True, True]


def test_an_option_may_choose_the_executable(write, executable):
    executable("old")
    executable("new")
    entry = '{ command = ["./{build}", "{seed}"], build = ["old", "new"], label = "ILS", seeds = 2 }'
    before = solvers_of(write, entry)
    executable("new", SCRIPT + "# faster")
    after = solvers_of(write, entry)
    assert [(each.label, each.seeds) for each in after] == [("ILS(build=old)", 2), ("ILS(build=new)", 2)]
    assert [old.key == new.key for old, new in zip(before, after, strict=True)] == [True, False]


@pytest.mark.parametrize(
    ("entry", "notice"),
    [
        ('{ command = ["./ils", "{sead}"] }', "did you mean {seed}?"),
        ('{ command = ["./ils", "{print}", "${seeds}", "{ }"] }', ""),
        ('{ command = ["./wrapper"] }', 'depends = ["ils"]'),
        ('{ command = ["./wrapper"], depends = ["ils"] }', ""),
        ('"mine.py:solve"', 'depends = ["ils"]'),
        ('{ solver = "mine.py:solve", depends = [] }', ""),
    ],
)
def test_a_likely_slip_gets_a_notice(write, executable, entry, notice):
    executable("ils")
    executable("wrapper", '#!/bin/sh\nexec "$(dirname "$0")/ils" "$@"\n')
    write("mine.py", "import subprocess\ndef solve(instance):\n    subprocess.run(['./ils'])\n")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        solvers_of(write, entry)
    assert [notice in str(each.message) for each in caught] == ([True] if notice else [])

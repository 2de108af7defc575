"""Whatever happens to the cache, the answers stay right."""

import os
import shutil
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from languages import TREES, spec

import algt_logic
from algt_logic.support.cache import cached
from algt_logic.support.files import PACKAGE


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ALGT_LOGIC_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_value_is_computed_once(folder):
    assert [cached("a", lambda: 1), cached("a", lambda: 2), cached("b", lambda: 3)] == [1, 1, 3]


@pytest.mark.parametrize(
    "damage",
    [
        lambda _: b"",
        lambda data: data[:-3],
        lambda data: data.replace(b"old", b"odd"),
        lambda data: data[::-1],
    ],
    ids=["empty", "cut", "changed", "garbage"],
)
def test_a_damaged_entry_is_replaced(folder, damage):
    cached("key", lambda: "old")
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert [cached("key", lambda: "new"), cached("key", lambda: "newer")] == ["new", "new"]


def test_an_entry_under_the_name_of_another_is_a_miss(folder):
    cached("a", lambda: 1)
    cached("b", lambda: 2)
    first, second = folder.iterdir()
    contents = first.read_bytes(), second.read_bytes()
    first.write_bytes(contents[1])
    second.write_bytes(contents[0])
    assert [cached("a", lambda: 3), cached("b", lambda: 4)] == [3, 4]


def test_another_version_is_a_miss(folder, monkeypatch):
    cached("key", lambda: 1)
    monkeypatch.setattr("algt_logic.support.cache._IMPORTED_VERSION", "another")
    assert cached("key", lambda: 2) == 2


def test_a_cache_that_cannot_be_written_is_done_without(folder):
    folder.write_text("a file where the folder should be")
    assert [cached("key", lambda: 1), cached("key", lambda: 2)] == [1, 2]


def test_an_empty_setting_turns_it_off(monkeypatch, tmp_path):
    monkeypatch.setenv("ALGT_LOGIC_CACHE", "")
    monkeypatch.chdir(tmp_path)
    assert [cached("key", lambda: 1), cached("key", lambda: 2), os.listdir()] == [1, 2, []]


def test_writers_at_once_leave_one_whole_entry(folder):
    value = list(range(20_000))
    with ThreadPoolExecutor(8) as pool:
        assert all(found == value for found in pool.map(lambda _: cached("key", lambda: value), range(32)))
    assert len(os.listdir(folder)) == 1


def test_it_does_not_grow_without_end(folder):
    for number in range(450):
        cached(str(number), int)
    assert 0 < len(os.listdir(folder)) <= 400


def test_an_edit_that_keeps_size_and_time_is_seen(folder, carrier, tmp_path):
    path = tmp_path / "edited.language"
    for number in "121":
        path.write_text(spec(TREES, "(→) : t (in), t (out)", [f"x → {number}"]), encoding="utf-8")
        os.utime(path, (0, 0))
        assert str(algt_logic.load(path).prove("→", "A").outputs[0]) == number


def test_only_the_user_can_use_what_is_written_whatever_the_umask(folder):
    before = os.umask(0)
    try:
        cached("key", lambda: 1)
    finally:
        os.umask(before)
    assert [stat.S_IMODE(path.stat().st_mode) for path in (folder, *folder.iterdir())] == [0o700, 0o600]


def give_away(path):
    if os.geteuid() != 0:
        pytest.skip("only root can give a file away")
    os.chown(path, 12345, -1)


def move_behind_a_link(path):
    path.symlink_to(path.rename(path.with_name("moved")))


DISTRUSTED = {
    "open to the group": lambda path: path.chmod(0o770),
    "open to all": lambda path: path.chmod(0o707),
    "another's": give_away,
    "a link": move_behind_a_link,
    "a pipe": lambda path: (path.rename(path.with_name("moved")), os.mkfifo(path)),
}


@pytest.mark.parametrize("way", DISTRUSTED)
def test_an_entry_that_is_not_trusted_is_replaced_unread(folder, way):
    cached("key", lambda: "old")
    (entry,) = folder.iterdir()
    DISTRUSTED[way](entry)
    assert [cached("key", lambda: "new"), cached("key", lambda: "newer")] == ["new", "new"]
    assert entry.lstat().st_mode == stat.S_IFREG | 0o600


@pytest.mark.parametrize("end", ["", "/"])
@pytest.mark.parametrize("way", DISTRUSTED)
def test_a_folder_that_is_not_trusted_is_neither_read_nor_written(folder, monkeypatch, way, end):
    monkeypatch.setenv("ALGT_LOGIC_CACHE", f"{folder}{end}")
    cached("key", lambda: "old")
    DISTRUSTED[way](folder)
    assert [cached("key", lambda: "new"), cached("other", lambda: 1)] == ["new", 1]
    assert len({path.name for path in folder.parent.rglob("*.entry")}) == 1


def test_nothing_is_written_through_a_link(folder, tmp_path):
    cached("key", lambda: 1)
    (entry,) = folder.iterdir()
    (tmp_path / "thesis").write_text("mine")
    entry.unlink()
    entry.symlink_to(tmp_path / "thesis")
    assert (cached("key", lambda: 2), (tmp_path / "thesis").read_text()) == (2, "mine")


def test_old_code_that_still_runs_after_an_upgrade_leaves_nothing_for_the_new(folder, tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "algt_logic")

    def stored(value, meanwhile=""):
        script = (
            f"from algt_logic.support.cache import cached\n{meanwhile}\nprint(cached('key', lambda: {value}))"
        )
        return int(subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path))

    upgrade = "open('algt_logic/compiler/added.py', 'w').close()"
    assert [stored(1, upgrade), stored(2), stored(3)] == [1, 2, 2]

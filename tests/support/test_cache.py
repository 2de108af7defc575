"""Whatever happens to the cache, the answers stay right."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest
from languages import TREES, spec

import algt_logic
from algt_logic.support.cache import cached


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
    monkeypatch.setattr("algt_logic.support.cache._version", lambda: "another")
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

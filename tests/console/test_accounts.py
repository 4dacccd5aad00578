"""Accounts on either database, from the command line, and the limit on attempts."""

from datetime import timedelta

import pytest

from mcc.console.password_attempts import KEYS_KEPT, Attempts
from mcc.store.accounts import Access, Accounts, Actor, Logbook, Role
from tests.support.command import json_lines, mcc
from tests.support.postgres import place  # noqa: F401

HOUR = timedelta(hours=1)


def test_credentials_expire_and_serve_only_their_own_purpose(place):  # noqa: F811
    access, actor = Access(place.settings), Actor("root", "why")
    access.prepare()
    accounts, logbook = Accounts(access), Logbook(access)
    accounts.add("day", Role.VIEWER, "caf\u00e9 au lait", actor)
    session = accounts.sign_in("day", "cafe\u0301 au lait", HOUR, "here")
    assert accounts.identify("session", session).role == Role.VIEWER
    assert accounts.identify("token", session) is None
    expired = accounts.sign_in("day", "caf\u00e9 au lait", -HOUR, "here")
    assert accounts.identify("session", expired) is None
    assert accounts.sign_in("a mistyped password", "", HOUR, "here") is None
    assert logbook.actions(1)[0].by == ""

    link = accounts.new_link(None, actor)
    assert accounts.identify("session", link) is None
    guest = accounts.identify("session", accounts.sign_in_once(link, HOUR, "here"))
    assert (guest.name, guest.role) == ("root", Role.OPERATOR)
    token_id, token = accounts.new_token("day", "", None, actor)
    accounts.revoke_token("day", token_id, actor)
    assert accounts.identify("token", token) is None

    place.query("INSERT INTO alarms VALUES (7, '2026-01-01 00:00:00', 'gap', 'A gap.', NULL)")
    assert [logbook.acknowledge([7], Actor(by)) for by in ("day", "night")] == [[7], []]
    assert logbook.alarms(only_open=False, limit=9).alarms[0].acknowledged.by == "day"
    with pytest.raises(LookupError):
        logbook.acknowledge([8], actor)


def test_accounts_are_kept_before_any_daemon_has_run(tmp_path):
    (tmp_path / "mcc.toml").write_text('mcc = "FMCC"')
    assert mcc("user", "add", tmp_path, "day", stdin="short\n").returncode == 1
    assert mcc("user", "add", tmp_path, "day", stdin="long enough\n").returncode == 0
    (account,) = json_lines(mcc("user", "list", tmp_path, "--json"))
    assert (account["name"], account["role"]) == ("day", "operator")


def test_a_guesser_is_stopped_for_five_minutes_and_the_owner_elsewhere_is_not():
    now = [0.0]
    attempts = Attempts(lambda: now[0])
    assert [attempts.begin("day", "guesser") for _ in range(500)] == [0] * 5 + [300] * 495
    assert attempts.begin("day", "desk") == 0
    now[0] = 300
    assert attempts.begin("day", "guesser") == 0


def test_many_guessers_take_bounded_memory():
    attempts = Attempts()
    for number in range(KEYS_KEPT):
        attempts.begin(f"name {number}", f"address {number}")
    assert len(attempts._times) == KEYS_KEPT

"""The throwaway PostgreSQL, which the drills and the store's tests rely on."""

import subprocess
from pathlib import Path

import pytest

from mcc.drills import postgres_host
from mcc.drills.postgres_cluster import Postgres
from mcc.drills.processes import MissingProgramError, ProcessError
from tests.drills.test_drills import need_postgres, working_in


def test_a_commit_survives_in_the_standby_and_nothing_outlives_the_block():
    need_postgres()
    with Postgres() as primary:
        standby = primary.synchronous_standby()
        primary.sql("CREATE TABLE kept AS SELECT 406 AS mhz")
        with pytest.raises(ProcessError, match="read-only"):
            standby.sql("INSERT INTO kept VALUES (121)")
        primary.kill()
        assert working_in(primary.folder) == {}
        standby.promote()
        assert standby.sql("INSERT INTO kept VALUES (243)", "SELECT * FROM kept") == "406\n243"
    assert (primary.folder.exists(), standby.folder.exists()) == (False, False)
    assert working_in(standby.folder) == {}


@pytest.mark.parametrize("end", [Postgres.stop, Postgres.kill])
def test_it_starts_again_with_its_data(end):
    need_postgres()
    with Postgres() as server:
        server.sql("CREATE TABLE kept AS SELECT 406 AS mhz")
        end(server)
        server.start()
        assert server.sql("SELECT * FROM kept") == "406"


def test_only_the_plain_account_needs_no_password(tmp_path, monkeypatch):
    need_postgres()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))  # Closed to other users.
    with Postgres() as server:

        def is_superuser(url):
            psql = [postgres_host.find_programs() / "psql", "-XAtw", url]
            return subprocess.run([*psql, "-c", "SHOW is_superuser"], capture_output=True)

        assert is_superuser(server.url).stdout == b"off\n"
        assert b"password" in is_superuser(server.url.replace("mcc@", "postgres@")).stderr


def test_the_one_program_that_is_missing_is_named(tmp_path, monkeypatch):
    for name in ("postgres", "initdb", "psql"):
        Path(tmp_path, name).touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(postgres_host, "USUAL_FOLDERS", ())
    with pytest.raises(MissingProgramError, match="pg_basebackup is missing"):
        Postgres()

import os
import sys

import pytest

from mcc.links import LinkError, Parcel
from mcc.links.spool import SpoolLink, incoming, make_folders
from mcc.links.spool.incoming import InFolder
from mcc.settings.links import SpoolSettings
from tests.support.daemon import wait_until

MESSAGE = b"/00001 00000/2270/24 263 0358\r\n/915/2320\r\n/HELLO\r\nQQQQ\r\n/LASSIT\r\n/ENDMSG\r\n"
OTHER = MESSAGE.replace(b"HELLO", b"AGAIN")


@pytest.fixture
def settings(tmp_path):
    settings = SpoolSettings(type="spool", folder=tmp_path, settle_seconds=3600, max_bytes=1000)
    make_folders(settings)
    return settings


@pytest.fixture
def folder(settings):
    return settings.folder / "in"


def contents(files):
    return [file.arrival.data for file in files]


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_txt_files_are_taken_oldest_first_then_by_name(settings, folder):
    for name, age in [("B.txt", 1), ("A.TXT", 2), ("C.TXT", 1), ("D.TMP", 0), ("notes", 0)]:
        (folder / name).write_bytes(MESSAGE)
        os.utime(folder / name, (age, age))
    spool = InFolder(settings)
    files = spool.read()
    assert [file.arrival.origin for file in files] == ["B.txt", "C.TXT", "A.TXT"]
    assert len(names(folder)) == 5
    spool.clear(files)
    assert names(folder) == ["D.TMP", "notes"]


@pytest.mark.parametrize("cut", [0, 40, len(MESSAGE) + 20])
def test_a_file_that_is_still_being_written_waits(settings, folder, cut):
    spool = InFolder(settings)
    (folder / "A.TXT").write_bytes((MESSAGE + OTHER)[:cut])
    assert spool.read() == spool.read() == []
    (folder / "A.TXT").write_bytes(MESSAGE + OTHER)
    assert contents(spool.read()) == [MESSAGE + OTHER]


@pytest.mark.parametrize(
    "data", [MESSAGE.lower(), MESSAGE + b"\nNNNN\x1a", MESSAGE.decode().encode("utf-16")]
)
def test_a_finished_file_does_not_wait(settings, folder, data):
    (folder / "A.TXT").write_bytes(data)
    assert contents(InFolder(settings).read()) == [data]


def test_a_file_that_stays_unfinished_is_taken_in_the_end(settings, folder):
    spool = InFolder(settings.model_copy(update={"settle_seconds": 0.05}))
    (folder / "A.TXT").write_bytes(MESSAGE[:40])
    assert contents(wait_until(spool.read, "the file to settle")) == [MESSAGE[:40]]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells who has a file open")
def test_a_file_is_not_removed_under_its_writer(settings, folder):
    spool = InFolder(settings)
    with (folder / "A.TXT").open("wb", buffering=0) as writer:
        writer.write(MESSAGE)
        spool.clear(spool.read())
        assert spool.read() == []
        writer.write(OTHER)
        files = spool.read()
        assert contents(files) == [MESSAGE + OTHER]
        spool.clear(files)
    assert spool.read() == names(folder) == []


@pytest.mark.parametrize("at_the_last_moment", [False, True])
def test_a_file_replaced_after_it_was_read_is_not_removed(
    settings, folder, monkeypatch, at_the_last_moment
):
    def replace_it(*_):
        (folder / "A.TMP").write_bytes(OTHER)
        (folder / "A.TMP").rename(folder / "A.TXT")

    spool = InFolder(settings)
    (folder / "A.TXT").write_bytes(MESSAGE)
    files = spool.read()
    if at_the_last_moment:
        monkeypatch.setattr(incoming, "_is_open_for_writing", replace_it)
    else:
        replace_it()
    spool.clear(files)
    assert contents(spool.read()) == [OTHER]


def test_what_is_no_message_file_is_moved_aside(settings, folder):
    (folder / "BIG.TXT").write_bytes(MESSAGE * 100)
    (folder / "FOLDER.TXT").mkdir()
    os.mkfifo(folder / "FIFO.TXT")
    (folder / "LINK.TXT").symlink_to("nowhere")
    (folder / "GOOD.TXT").write_bytes(MESSAGE)
    spool = InFolder(settings)
    files = spool.read()
    assert [file.arrival.origin for file in files if not file.arrival.fault] == ["GOOD.TXT"]
    spool.clear(files)
    assert names(folder) == []
    kept = sorted((settings.folder / "rejected").iterdir())
    assert [path.name.split(".")[0] for path in kept] == ["BIG", "FIFO", "FOLDER", "LINK"]
    assert kept[0].read_bytes() == MESSAGE * 100


def test_an_unreadable_file_is_reported_once_and_taken_when_it_can_be(
    settings, folder, monkeypatch
):
    def denied(*_):  # File modes would not stop a test that runs as root.
        raise PermissionError(13, "Permission denied")

    spool = InFolder(settings)
    (folder / "A.TXT").write_bytes(MESSAGE)
    with monkeypatch.context() as patch:
        patch.setattr(incoming, "_read", denied)
        files = spool.read()
        assert "Permission denied" in files[0].arrival.fault
        spool.clear(files)
        assert spool.read() == []
    assert contents(spool.read()) == [MESSAGE]


@pytest.mark.parametrize(
    ("line_end", "data"),
    [("lf", b"A\nB\n"), ("crlf", b"A\r\nB\r\n"), ("crcrlf", b"A\r\r\nB\r\r\n")],
)
async def test_delivery_is_named_as_for_ftp_and_can_be_repeated(settings, line_end, data):
    link = SpoolLink("spool", settings.model_copy(update={"line_end": line_end}), "USMCC")
    for _ in range(2):
        await link.send("CMCC", [Parcel(1, 2345, "A\nB\n")])
    out = settings.folder / "out" / "CMCC"
    assert {path.name: path.read_bytes() for path in out.iterdir()} == {
        "USMCC_CMCC_02345.TXT": data
    }


async def test_a_file_is_synced_before_its_rename_and_the_folder_after(settings, monkeypatch):
    out = settings.folder / "out" / "CMCC"
    out.mkdir()
    syncs = []
    monkeypatch.setattr(os, "fsync", lambda fd: syncs.append((os.fstat(fd).st_ino, names(out))))
    await SpoolLink("spool", settings, "USMCC").send("CMCC", [Parcel(1, 1, "A\n")])
    assert syncs == [
        (out.parent.stat().st_ino, []),  # Whoever made the folder may not have synced it.
        ((out / "USMCC_CMCC_00001.TXT").stat().st_ino, ["USMCC_CMCC_00001.TMP"]),
        (out.stat().st_ino, ["USMCC_CMCC_00001.TXT"]),
    ]


async def test_a_number_that_comes_round_overwrites_nothing(settings):
    link = SpoolLink("spool", settings, "USMCC")
    await link.send("CMCC", [Parcel(1, 1, "OLD"), Parcel(2, 2, "NEXT")])
    await link.send("CMCC", [Parcel(100_000, 1, "NEW")])
    out = settings.folder / "out" / "CMCC"
    assert (out / "USMCC_CMCC_00001.TXT").read_text() == "NEW"
    assert sorted(path.read_text() for path in out.glob("*.TXT")) == ["NEW", "NEXT", "OLD"]


async def test_a_folder_that_cannot_be_written_is_a_link_error(settings):
    (settings.folder / "out" / "CMCC").touch()
    with pytest.raises(LinkError, match="CMCC"):
        await SpoolLink("spool", settings, "USMCC").send("CMCC", [Parcel(1, 1, "A\n")])


def test_a_file_may_speak_only_for_the_senders_of_its_spool(tmp_path, folder):
    (folder / "A.TXT").write_bytes(MESSAGE)
    (file,) = InFolder(SpoolSettings(type="spool", folder=tmp_path, senders=[2271, "2272"])).read()
    assert file.arrival.senders == {"2271", "2272"}

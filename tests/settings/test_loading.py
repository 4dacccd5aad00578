import pytest

from mcc.settings import SettingsError, SettingsSource

TEXT = """\
# Région de l\u2019Atlantique, "C:\\maps"
mcc = "FMCC"

[map]
buffer_km = 25  # km
[network.region_spocs]
"Côte\u00a0#1" = 'FR'
"""


@pytest.fixture
def load(tmp_path):
    def load(data, *overrides):
        file = tmp_path / "mcc.toml"
        file.write_bytes(data if isinstance(data, bytes) else data.encode())
        return SettingsSource(file, overrides).load()

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_a_file_saved_on_windows(load, encoding, line_end):
    text = TEXT.replace(" = ", "\u00a0=\u202f").replace("[map]", "\ufeff[map]\u200b")
    settings = load(f"{text}\x1a".replace("\n", line_end).encode(encoding))
    assert (settings.mcc, settings.map.buffer_km) == ("FMCC", 25)
    assert settings.network.region_spocs == {"Côte\u00a0#1": "FR"}


def test_a_one_byte_end_mark_after_utf_16(load):
    assert load(TEXT.encode("utf-16") + b"\x1a").mcc == "FMCC"


def test_a_code_page_does_not_matter_in_a_comment(load):
    assert load('# Région\nmcc = "FMCC" # é'.encode("cp1252")).mcc == "FMCC"


def test_strings_keep_their_quotes_escapes_and_hashes(load):
    text = "[network.region_spocs]\n'l\u2019a' = '''FR'''\n" + r'"\"#\u00e9\\" = """GB"""'
    assert load(text).network.region_spocs == {"l\u2019a": "FR", '"#é\\': "GB"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (TEXT.encode("cp1252"), "line 7: .*code page"),
        ("\nmcc = \u201cFMCC\u201d", "line 2: curly quotes"),
        ('mcc = "FMCC\u201d', "line 1: curly quotes"),
        ("satellites.1.longitude = \u201375", "dash"),
        (r'map.file = "C:\Users\map.geojson"', "line 1: a backslash"),
        (r'store.path = "data\"', "line 1: a backslash"),
        (r'map.file = "maps\new.geojson"', "map.file: a Windows path"),
        (r"store.path = 'data\mcc.db'", "store.path: a Windows path"),
        ('links.a = {type = "spool", folder = "D:/spool"}', "links.a.folder: a Windows path"),
        ('mcc = "FMCC"\n\x1a\nmap.buffer_km = 1', "line 2: a DOS end mark"),
        (b'mcc = "FMCC"\n' + "#".encode("utf-16"), "line 2: .*UTF-8"),
        (TEXT.encode("utf-16")[:-1], "damaged"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(load, data, cause):
    with pytest.raises(SettingsError, match=cause):
        load(data)


@pytest.mark.parametrize(
    "line",
    [
        "password = hunter2",
        'password = "hunter2',
        r'password = "hunter2\q"',
        "password = \u201chunter2\u201d",
        "hunter2",
        "[hunter2]\n[hunter2]",
        "a = {hunter2 = 1, hunter2 = 2}",
    ],
)
def test_a_syntax_error_gives_the_line_number_and_not_the_line(load, line):
    with pytest.raises(SettingsError, match=r"line \d|end of document") as raised:
        load(f"{line}\n")
    assert "hunter2" not in str(raised.value).partition("mcc.toml")[2]


@pytest.mark.parametrize("override", ["links.a.password:hunter2", "mcc.password=hunter2"])
def test_a_bad_override_is_named_without_its_value(load, override):
    with pytest.raises(SettingsError, match="password") as raised:
        load(TEXT, override)
    assert "hunter2" not in str(raised.value)

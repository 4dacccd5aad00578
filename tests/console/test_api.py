"""Sign-in and the API of one real daemon, which these tests share."""

import csv
import json
import re

import pytest
import shapely

from tests.support.command import json_lines, mcc
from tests.support.console import RunningConsole
from tests.support.daemon import alerts

BEACON = "ADCD00800440401"
WHY = {"why": "a test"}


@pytest.fixture(scope="module")
def daemon(tmp_path_factory):
    # The feed is late, and a `timing` alarm could come between two counts of the alarms.
    with RunningConsole(tmp_path_factory.mktemp("fmcc"), "monitoring.enabled = false") as daemon:
        daemon.fed = alerts(3)
        for message in daemon.fed:
            daemon.drop(message.name, message.text)
        daemon.wait_until_done(3)
        yield daemon


@pytest.fixture(scope="module")
def operator(daemon):
    return daemon.client("operator")


@pytest.fixture(scope="module")
def administrator(daemon):
    return daemon.client("administrator")


def sign_in(client, name, password):
    return client.post("/login", json={"name": name, "password": password})


def audited(client):
    return [(it["by"], it["action"], it["why"]) for it in client.get("/api/audit").json()]


def test_a_stranger_gets_nothing_from_any_route_and_a_viewer_changes_nothing(daemon, operator):
    stranger, viewer = daemon.client(), daemon.client("viewer")
    paths = operator.get("/api/openapi.json").json()["paths"]
    routes = [(how, re.sub(r"{\w+}", "1", path)) for path in paths for how in paths[path]]
    routes = [(how, path) for how, path in routes if path.startswith("/api/")]
    assert len(routes) > 20
    for how, path in [*routes, ("get", "/api/unknown"), ("get", "/api/openapi.json")]:
        assert stranger.request(how, path).status_code == 401, path
        if how != "get":
            assert viewer.request(how, path).status_code == 403, path
    assert operator.get("/api/users").status_code == 403
    assert stranger.get("/").headers["location"] == "/login"
    assert stranger.get("/search?sit=1").headers["location"] == "/login?next=%2Fsearch%3Fsit%3D1"
    page = stranger.get("/login")
    assert (page.status_code, stranger.get("/static/api.js").status_code) == (200, 200)
    assert "default-src 'self'" in page.headers["content-security-policy"]
    assert "unsafe" not in page.headers["content-security-policy"]


def test_a_session_needs_its_csrf_token_and_ends_for_good_at_sign_out(daemon):
    client = daemon.client()
    answer = sign_in(client, "Operator", daemon.passwords["operator"])
    assert {"HttpOnly", "SameSite=lax"} <= set(answer.headers["set-cookie"].split("; "))
    copied = daemon.client(cookies=dict(client.cookies))
    assert client.post("/logout").status_code == 403
    token = {"X-CSRF-Token": copied.get("/api/me").json()["csrf_token"]}
    foreign = {**token, "Sec-Fetch-Site": "cross-site"}
    assert client.post("/logout", headers=foreign).status_code == 403
    assert client.post("/logout", headers=token).status_code == 200
    assert copied.get("/api/me").status_code == 401


def test_guessing_is_stopped_and_an_open_session_goes_on(daemon, administrator):
    administrator.post("/api/users", json={"name": "night", "role": "viewer", "password": "8" * 8})
    signed_in, guesser = daemon.client(), daemon.client()
    assert sign_in(signed_in, "night", "8" * 8).status_code == 200
    statuses = [sign_in(guesser, "night", "guess").status_code for _ in range(6)]
    assert statuses == [401] * 5 + [429]
    assert sign_in(guesser, "night", "8" * 8).status_code == 429
    assert audited(signed_in).count(("night", "sign-in-failed", "")) == 5
    assert sign_in(guesser, "night", "x" * 10_000).status_code == 413

    administrator.patch("/api/users/night", json={"password": "another one"})
    assert signed_in.get("/api/me").status_code == 401


def test_a_token_follows_its_account(daemon, administrator):
    account = {"name": "script", "role": "operator", "password": "long enough", **WHY}
    assert administrator.post("/api/users", json=account).status_code == 201
    assert administrator.post("/api/users", json=account).status_code == 422
    issued = [administrator.post("/api/users/script/tokens", json={}).json() for _ in "ab"]
    first, second = (
        daemon.client(headers={"Authorization": f"Bearer {it['token']}"}) for it in issued
    )
    preview = {"url": "/api/commands/hold/preview", "json": {"to": "USMCC"}}
    assert first.post(**preview).status_code == 200
    administrator.patch("/api/users/script", json={"role": "viewer"})
    assert first.post(**preview).status_code == 403
    administrator.delete(f"/api/users/script/tokens/{issued[0]['id']}")
    assert [each.get("/api/me").status_code for each in (first, second)] == [401, 200]
    kept = str([daemon.query(f"SELECT * FROM {its}") for its in ("accounts", "credentials")])
    assert issued[1]["token"] not in kept
    assert "long enough" not in kept
    administrator.delete("/api/users/script")
    assert second.get("/api/me").status_code == 401
    assert administrator.delete("/api/users/administrator").status_code == 422
    assert ("administrator", "user-add", "a test") in audited(administrator)


def test_a_link_signs_in_once(daemon):
    url = mcc("user", "link", daemon.folder, "viewer").stdout.strip()
    first, second = daemon.client(), daemon.client()
    assert url.startswith(f"{daemon.url}/login?once=")
    assert first.get(url).headers["location"] == "/"
    second.get(url)
    assert first.get("/api/me").json()["name"] == "viewer"
    assert second.get("/api/me").status_code == 401


def test_a_preview_shows_the_message_and_only_the_command_sends_it(daemon, operator):
    order = {"to": "SPOC-FR", "by": "someone else", "command": "hold", **WHY}
    before = daemon.query("SELECT count(*) FROM inbox")
    preview = operator.post("/api/commands/spoc-test/preview", json=order).json()
    unexplained = operator.post("/api/commands/spoc-test", json={**order, "why": " "})
    assert (unexplained.status_code, unexplained.json()["detail"][:4]) == (422, "why:")
    assert daemon.query("SELECT count(*) FROM inbox") == before

    done = operator.post("/api/commands/spoc-test", json=order).json()
    ((shown,), (sent,)) = (each["decisions"][0]["sent"] for each in (preview, done))
    assert shown["number"] == sent["number"]
    assert "COMMUNICATION TEST" in shown["text"]
    assert audited(operator)[0] == ("operator", "spoc-test", "a test")
    tests = {it["spoc"]: it["tests"] for it in operator.get("/api/spoc-tests").json()}
    assert [(it["number"], it["passed"]) for it in tests["SPOC-FR"]] == [(sent["number"], False)]
    refused = operator.post("/api/commands/hold", json={"to": "NOWHERE", **WHY})
    assert (refused.status_code, refused.json()["refused"]) == (422, True)


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/login", rb'{"name": "\ud800\u0000", "password": "\ud800"}'),
        ("/api/commands/hold", b"{"),
        ("/api/commands/hold", rb'{"to": "\ud800", "why": "x"}'),
        ("/api/commands/hold/preview", rb'{"to": NaN, "\ud800": 1}'),
        ("/api/commands/unknown", b'{"why": "x"}'),
        ("/api/alarms/acknowledge", b'{"ids": [99999999999999999999]}'),
        ("/api/audit?before=0001-01-01T00:00:00%2B10:00", None),
        ("/api/messages?south=100", None),
        ("/api/messages/in/99999999999999999999", None),
        ("/api/sites/%00", None),
        ("/api/register/zz", None),
    ],
)
def test_bad_input_gets_a_sentence(operator, path, body):
    headers = {"Content-Type": "application/json"}
    answer = operator.request("POST" if body else "GET", path, content=body, headers=headers)
    assert 400 <= answer.status_code < 500
    assert isinstance(answer.json()["detail"], str)
    assert operator.get("/api/audit").status_code == 200


def test_the_command_line_and_the_api_agree_on_status_and_alarms(daemon, operator):
    order = {"hex_id": BEACON, "until": "2099-01-01T00:00Z", **WHY}
    operator.post("/api/commands/suppress", json=order).raise_for_status()
    status = operator.get("/api/status").json()
    assert [(it["kind"], it["hex_id"]) for it in status["instructions"]] == [("suppress", BEACON)]
    (printed,) = json_lines(mcc("status", daemon.folder, "--json"))
    assert (printed["ready"], printed["links"][0]["up"]) == (True, True)
    assert printed["instructions"] == status["instructions"]

    daemon.drop("JUNK.TXT", "no message /ENDMSG")
    before = daemon.wait(lambda: operator.get("/api/alarms?open=true").json()["alarms"], "alarms")
    ids = [before[0]["id"]]
    assert operator.post("/api/alarms/acknowledge", json={"ids": [*ids, 999]}).status_code == 404
    for expected in (ids, []):
        answer = operator.post("/api/alarms/acknowledge", json={"ids": ids, **WHY})
        assert answer.json() == {"acknowledged": expected}
    assert operator.get("/api/alarms?open=true").json()["total"] == len(before) - 1
    listed = json_lines(mcc("alarms", daemon.folder, "--all", "--json"))
    assert listed == operator.get("/api/alarms").json()["alarms"]
    assert listed[0]["acknowledged"]["by"] == "operator"


def test_sites_and_messages_with_an_imported_register(daemon, operator):
    hex_id = daemon.fed[0].hex_id
    sheet = f"HEX ID,OWNER\n{hex_id},HARBOUR OFFICE\nNONSENSE,NOBODY\n".encode()
    result = operator.post("/api/register/import", files={"file": sheet}, data=WHY).json()
    assert (result["imported"], result["problems"][-1][:6]) == (1, "line 3")
    assert "HARBOUR OFFICE" in str(operator.get(f"/api/register/{hex_id}").json()["lines"])

    sites = operator.get("/api/sites").json()["sites"]
    assert {it["hex_id"] for it in sites} == {it.hex_id for it in daemon.fed}
    story = operator.get(f"/api/sites/{hex_id}").json()
    assert story["beacon"]["match_id"] == hex_id
    went = {it["via"] or it["authority"] for it in story["site"]["addressed"]}
    assert went == {it["to"] for it in story["steps"][0]["sent"]}
    assert story["steps"][0]["addressed"] == story["site"]["addressed"]
    assert "HARBOUR OFFICE" in str(story["registration"])

    search = f"/api/messages?hex_id={hex_id}&direction=in"
    (found,) = operator.get(search).json()["messages"]
    whole = operator.get(f"/api/messages/in/{found['id']}").json()
    assert whole["text"].split() == daemon.fed[0].text.split()
    (row,) = csv.DictReader(operator.get(f"{search}&format=csv").text.splitlines())
    assert hex_id in row["hex_id"]
    assert json.loads(operator.get(f"{search}&format=geojson").text)["type"] == "FeatureCollection"


def test_the_map_puts_paris_in_france_and_is_sent_once(operator):
    answer, paris = operator.get("/api/map/regions"), shapely.Point(2.35, 48.86)
    features = answer.json()["features"]
    (found,) = (it for it in features if shapely.geometry.shape(it["geometry"]).contains(paris))
    assert found["properties"] == {"region": "FR", "spoc": "SPOC-FR", "mccs": ["FMCC"]}
    assert answer.headers["content-encoding"] == "gzip"
    again = operator.get("/api/map/regions", headers={"If-None-Match": answer.headers["etag"]})
    assert again.status_code == 304


def test_a_command_without_a_body_is_answered_as_the_schema_says(operator):
    answer = operator.post("/api/commands/hold")
    schema = operator.get("/api/openapi.json").json()
    refusal = schema["paths"]["/api/commands/{name}"]["post"]["responses"][str(answer.status_code)]
    names = re.findall(r'/schemas/(\w+)"', json.dumps(refusal))
    assert list(answer.json()) in [schema["components"]["schemas"][n]["required"] for n in names]

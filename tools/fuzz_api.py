"""Fuzzes the API of a daemon of its own with schemathesis, which must be on PATH. Then it looks
for harm: the daemon must restart, decide alerts, write each report and reproduce its journal."""

import json
import os
import re
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from copy import deepcopy
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import httpx

from mcc.drills.local_daemon import MCC_COMMAND, LocalDaemon
from mcc.drills.processes import MissingProgramError, ProcessError, exit_on_signals, find_program
from mcc.links.spool.outgoing import write_files
from tools.soak.reconcile import FAULT_ALARMS, Books, replay_differences
from tools.soak.traffic import MCC, Mix

Json = dict[str, Any]

PATIENCE_SECONDS = 120
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)
"""Not those of acceptance: a schema cannot say which SPOCs exist, or that 1 passes for true."""
REPORT, LOGOUT = "/api/reports/{name}", "/logout"
ACCOUNTS = {"fuzzer": "administrator", "watch": "operator", "guest": "viewer"}


class Session:
    def __init__(self, daemon: LocalDaemon, seed: int) -> None:
        self._daemon = daemon
        self._seed = seed
        self._mix = Mix(seed)
        for name, role in ACCOUNTS.items():
            call = [*MCC_COMMAND, "user", "add", str(daemon.folder), name, "--role", role]
            subprocess.run(call, input=os.urandom(8).hex(), text=True, check=True)
        self._authorization = f"Bearer {daemon.operate('user', 'token', '.', 'fuzzer').strip()}"
        self._url = ""

    def start(self) -> None:
        """With some new traffic."""
        daemon = self._daemon
        (daemon.folder / "console.url").unlink(missing_ok=True)
        daemon.start()
        daemon.wait_for("the console", (daemon.folder / "console.url").exists)
        payloads = [self._mix.payload() for _ in range(100)]
        write_files(daemon.in_folder, [(each.name, each.data) for each in payloads])
        daemon.wait_for("the traffic", lambda: not any(daemon.in_folder.glob("*.TXT")))
        self._url = (daemon.folder / "console.url").read_text().strip().rstrip("/")

    def get(self, path: str, **query: str) -> httpx.Response:
        return httpx.get(
            self._url + path,
            params=query,
            headers={"Authorization": self._authorization},
            timeout=PATIENCE_SECONDS,
            trust_env=False,
        )

    def write_schema(self) -> None:
        """The daemon's own, with each command's fields, and with values that name real things."""
        schema = self.get("/api/openapi.json").json()
        paths = schema["paths"]
        commands = self.get("/api/commands").json()
        for command in commands:
            _add_command(schema, command["name"], command["schema"])
        sites = self.get("/api/sites").text
        now = datetime.now(UTC)
        times = [(now + timedelta(hours=hours)).isoformat() for hours in (-30, -1, 1, 30)]
        times += ["0001-01-01T00:00:00Z", "9999-12-31T23:59:59Z", "9999-12-31T23:00:00-12:00"]
        known: dict[str, Sequence[object]] = {
            "hex_id": re.findall(r'"hex_id": ?"(\w+)"', sites)[:8],
            "to|instead|only_for|destination|forward_to": ["SPOC-FR", "SPOC-DE", "UKMCC", "ITMCC"],
            "mcc|backup": [MCC, "ITMCC", "SPMCC"],
            "lut|sender": ["2271", "2276"],
            "satellite": ["S13", "12"],
            "until|since|start|end|at|before": times,
            "day": [time[:10] for time in times],
            "encoding": ["utf-16", "cp1252", "idna", "hex", "unicode_escape"],
        }
        # Of the shared schemas only the forms: the others are what answers are held to.
        shared = schema["components"]["schemas"]
        _offer([shared[name] for name in shared if re.match("Body_|[a-z]", name)], known)
        _offer(paths, known)
        names = {
            "/api/commands": [each["name"] for each in commands],
            "/api/reports": [each["name"] for each in self.get("/api/reports").json()],
            "/api/users": ["watch", "guest"],
        }
        for path, operations in paths.items():
            for top, values in names.items():
                if path.startswith(top):
                    _offer_in_path(operations, values)
        (self._daemon.folder / "schema.json").write_text(json.dumps(schema))

    def fuzz(self, examples: int, *selection: str) -> bool:
        """Whether schemathesis found nothing."""
        call = [find_program("schemathesis"), "run", "schema.json", "--url", self._url]
        call += ["--header", f"Authorization: {self._authorization}", "--checks", CHECKS]
        call += ["--seed", str(self._seed), "--max-examples", str(examples), *selection]
        call += ["--request-timeout", str(PATIENCE_SECONDS), "--max-redirects", "0"]
        call += ["--suppress-health-check", "all", "--warnings", "off", "--no-shrink"]
        call += ["--continue-on-failure", "--generation-database", "none"]
        return not subprocess.run(call, cwd=self._daemon.folder).returncode

    def failed_reports(self) -> Iterator[str]:
        for report in self.get("/api/reports").json():
            if self.get(f"/api/reports/{report['name']}").is_server_error:
                yield f"The report {report['name']} fails."


def _add_command(schema: Json, name: str, fields: Json) -> None:
    text = json.dumps(fields).replace("#/$defs/", f"#/components/schemas/{name}-")
    fields = json.loads(text)
    for key, definition in fields.pop("$defs", {}).items():
        schema["components"]["schemas"][f"{name}-{key}"] = definition
    fields["properties"]["why"] = {"const": "fuzzing"}
    fields["required"] = [*fields.get("required", ()), "why"]
    operation = deepcopy(schema["paths"]["/api/commands/{name}"]["post"])
    operation |= {"parameters": [], "operationId": name}
    operation["requestBody"]["content"]["application/json"]["schema"] = fields
    schema["paths"][f"/api/commands/{name}"] = {"post": operation}


def _offer(node: object, known: dict[str, Sequence[object]]) -> None:
    """Makes the known values a choice for each parameter and each field of a request."""
    if isinstance(node, list):
        for each in node:
            _offer(each, known)
    elif isinstance(node, dict):
        for each in list(node.values()):
            _offer(each, known)
        for pattern, values in known.items():
            if "in" in node and re.fullmatch(pattern, node["name"]):
                node["schema"] = _either(values, node["schema"])
            for name, field in node.get("properties", {}).items():
                if re.fullmatch(pattern, name) and '"string"' in json.dumps(field):
                    is_list = "items" in field
                    holder, key = (field, "items") if is_list else (node["properties"], name)
                    holder[key] = _either(values, holder[key])


def _offer_in_path(operations: Json, names: Sequence[object]) -> None:
    for operation in operations.values():
        for parameter in operation.get("parameters", ()):
            if (parameter["in"], parameter["name"]) == ("path", "name"):
                parameter["schema"] = _either(names, parameter["schema"])


def _either(values: Sequence[object], schema: Json) -> Json:
    return {"anyOf": [*({"const": each} for each in values), schema]}


def _harm(daemon: LocalDaemon) -> Iterator[str]:
    books = Books.read(daemon.folder / "mcc.db", (), ())
    yield from (f"Alarm {kind}: {text}" for kind, text in books.alarms if kind in FAULT_ALARMS)
    yield from replay_differences(daemon.folder, books)
    for event in daemon.all_events():
        if event["event"] in ("crashed", "task_died", "report_failed") or "exception" in event:
            yield f"Logged: {event}"


def main() -> None:
    parser = ArgumentParser(prog="python -m tools.fuzz_api", description=__doc__)
    parser.add_argument("--examples", type=int, default=50, help="random ones for each operation")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    exit_on_signals()
    find_program("schemathesis")
    with TemporaryDirectory(prefix="mcc-fuzz-") as folder:
        settings = ['links.spool = { type = "spool", settle_seconds = 0.2 }']
        daemon = LocalDaemon(Path(folder), MCC, seconds=PATIENCE_SECONDS, settings=settings)
        try:
            session = Session(daemon, options.seed)
            session.start()
            session.write_schema()
            but = ("--exclude-path", REPORT, "--exclude-path", LOGOUT)
            passed = [session.fuzz(options.examples, "--phases", "coverage,fuzzing", *but)]
            daemon.stop()
            session.start()
            harm = list(session.failed_reports())
            only_random = ("--phases", "fuzzing")
            # Reads meet what the commands have left. Each report is a process, so they get few.
            passed.append(session.fuzz(10, *only_random, "--include-method", "GET", *but))
            passed.append(session.fuzz(30, *only_random, "--include-path", REPORT))
            passed.append(session.fuzz(1, *only_random, "--include-path", LOGOUT))
            daemon.stop()
            harm += _harm(daemon)
        finally:
            daemon.kill()
    times = os.times()
    print(*harm, f"Signs of harm: {len(harm)}. Seconds of CPU: {sum(times[:4]):.0f}.", sep="\n")
    sys.exit(bool(harm) or not all(passed))


if __name__ == "__main__":
    try:
        main()
    except (MissingProgramError, ProcessError) as error:
        sys.exit(f"fuzz_api: {error}")

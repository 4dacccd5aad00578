"""`mcc demo`: a real daemon decides the alerts of simulated LUTs."""

import sys
import tempfile
import textwrap
import time
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.options import REFUSED, Json, fail, print_json

if TYPE_CHECKING:
    from mcc.drills.demo_script import Scene
    from mcc.drills.local_daemon import Event, LocalDaemon
    from mcc.simulator.luts.sit_writer import SitWriter

WAITING_SECONDS = 60
PAUSE_SECONDS = 1.0
MESSAGES_AT_ONCE = 150
"""So that the console has something to show when it is first opened."""
FEED_SECONDS = 1.0
WIDTH = 79

OPENING = (
    "A Mission Control Centre (MCC) takes distress beacon alerts from satellite ground stations "
    "(LUTs), and decides who must hear of each: a rescue authority (SPOC), another MCC, or "
    "nobody. This is a real daemon, playing the French MCC. The LUTs and beacons are simulated, "
    "and their last few hours are played in seconds.",
    "The map is a stand-in: its regions are not the official ones.",
    "Each decision has the three words of C/S A.001: what came in (I), what was known of the "
    "beacon (Sw), and the action (Aw, or Ct once the position is confirmed).",
)


def command(
    fast: Annotated[bool, typer.Option("--fast", help="Do not pause for the reader.")] = False,
    stay: Annotated[
        bool, typer.Option("--stay", help="Then go on, with the console, until Ctrl-C.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Watch a real daemon decide simulated alerts. It leaves nothing behind."""
    from mcc.drills.demo_script import MCC, lut_writer
    from mcc.drills.local_daemon import local_daemon
    from mcc.drills.processes import ProcessError, exit_on_signals
    from mcc.links import LinkError

    exit_on_signals()
    if not as_json:
        for paragraph in OPENING:
            _say(paragraph, end="\n\n")
    try:
        with (
            tempfile.TemporaryDirectory(prefix="mcc-demo-") as folder,
            local_daemon(Path(folder), MCC, seconds=WAITING_SECONDS) as daemon,
        ):
            writer = lut_writer()
            _tell(daemon, writer, 0 if fast or as_json else PAUSE_SECONDS, as_json)
            if stay:
                _stay(daemon, writer, as_json)
    except BrokenPipeError:
        raise  # The reader has left, which Typer takes quietly.
    except (ProcessError, LinkError, OSError) as error:
        fail(f"the demo failed: {error}", REFUSED)
    if not as_json:
        _say("The daemon has stopped and its folder is gone. To run one of your own:")
        print(f"\n  mcc init centre --as {MCC}\n  mcc run centre &\n  mcc feed centre")


def _tell(daemon: "LocalDaemon", writer: "SitWriter", pause_seconds: float, as_json: bool) -> None:
    from mcc.drills.demo_script import play, scenes

    if not as_json:
        print(f"The daemon is ready, as process {daemon.pid}.\n", flush=True)
    confirmation = ""
    for number, scene in enumerate(scenes(datetime.now(UTC), writer), start=1):
        time.sleep(pause_seconds)
        decision, delivered = play(scene, daemon)
        if scene.title == "Confirmed":
            confirmation = delivered
        if as_json:
            keys = ("hex_id", "input", "status", "action", "reason", "sent")
            print_json({"scene": scene.title, **{key: decision[key] for key in keys}})
        else:
            _show(number, scene, decision)
    if not as_json:
        time.sleep(pause_seconds)
        _say("This SIT 185 arrived at the French rescue centre in step 3:", end="\n\n")
        print(textwrap.indent(confirmation, "   "), flush=True)


def _stay(daemon: "LocalDaemon", writer: "SitWriter", as_json: bool) -> None:
    from mcc.settings import Settings
    from mcc.simulator.feed import live_feed
    from mcc.simulator.outlets import folder_outlet

    console = next(event["url"] for event in daemon.all_events() if event["event"] == "console")
    sign_in = daemon.operate("user", "link", ".").strip()
    if as_json:
        print_json({"console": console, "sign_in": sign_in, "folder": str(daemon.folder)})
    else:
        print(f"The console is at {console}. This signs you in, once:\n\n  {sign_in}\n")
        print(f"For another: mcc user link {daemon.folder}")
        print("Simulated alerts go on arriving until you press Ctrl-C.")
    sys.stdout.flush()
    messages = live_feed(
        Settings(mcc=daemon.mcc), seed=1, clock=lambda: datetime.now(UTC), writer=writer
    )
    with folder_outlet(daemon.in_folder) as send:
        for count, message in enumerate(messages):
            daemon.check()
            send(message)
            if count >= MESSAGES_AT_ONCE:
                time.sleep(FEED_SECONDS)


def _show(number: int, scene: "Scene", decision: "Event") -> None:
    sent = ", ".join(f"SIT {each['sit']} to {each['to']}" for each in decision["sent"])
    print(f"{number}. {scene.title.upper()}")
    _say(scene.narration, "   ")
    _say(f"{scene.message.name}, beacon {decision['hex_id']}", "   In:    ")
    _say(f"{decision['input']} in {decision['status']} gives {decision['action']}", "   Words: ")
    _say(decision["reason"], "   Why:   ")
    _say(sent or "nothing", "   Sent:  ", end="\n\n")


def _say(text: str, label: str = "", end: str = "\n") -> None:
    lines = textwrap.fill(text, WIDTH, initial_indent=label, subsequent_indent=" " * len(label))
    print(lines, end=end, flush=True)

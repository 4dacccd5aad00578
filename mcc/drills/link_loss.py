"""A rescue centre loses its first link, then its second too, and both return."""

from mcc.drills.alert_traffic import FRANCE, GERMANY
from mcc.drills.broker import mqtt_link
from mcc.drills.cuttable_links import FolderLine
from mcc.drills.stage import Stage


def script(stage: Stage) -> None:
    broker = stage.broker()
    first = stage.line_to(broker.port)
    second = FolderLine(stage.folder / "share/out/SPOC-DE", stage.folder / "rcc/SPOC-DE")
    daemon = stage.daemon(
        "FMCC",
        'links.spool = { type = "spool", default = true }',
        mqtt_link("first", first.port),
        'links.second = { type = "spool", folder = "../share" }',
        'destinations.SPOC-DE.links = ["first", "second"]',
        "delivery.return_seconds = 1",
    )
    stage.receive_mqtt(broker.port, "SPOC-DE", "first")
    stage.receive_files(stage.folder / "rcc", "second")
    stage.receive_files(daemon.out_folder)
    daemon.wait_for_event("ready")
    stage.feed(daemon, GERMANY, FRANCE)
    stage.wait_for_alerts(20, "first")

    stage.note("The first link to SPOC-DE, MQTT, is cut.")
    first.cut()
    stage.wait_for_alerts(10, "second")

    stage.note("SPOC-DE has alerts by its second link, a shared folder. That is cut too.")
    second.cut()
    stage.wait_for_alerts(20)

    stage.note("SPOC-FR has been served meanwhile. The second link to SPOC-DE is mended.")
    second.mend()
    stage.wait_for_alerts(10, "second")

    stage.note("SPOC-DE has alerts again. Its first link is mended.")
    first.mend()
    stage.wait_for_alerts(10, "first")
    stage.note("SPOC-DE has alerts by its first link again.")

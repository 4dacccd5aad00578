"""The MQTT broker between two MCCs is killed, and loses messages that it held."""

from mcc.drills.alert_traffic import SPAIN
from mcc.drills.broker import mqtt_link
from mcc.drills.stage import Stage

SPOOL = 'links.spool = { type = "spool", default = true }'
DOOMED_DELIVERIES = 8


def script(stage: Stage) -> None:
    broker = stage.broker()
    line = stage.line_to(broker.port)
    sender = stage.daemon(
        "FMCC", SPOOL, mqtt_link("broker", broker.port), 'destinations.SPMCC.links = ["broker"]'
    )
    receiver = stage.daemon(
        "SPMCC", SPOOL, mqtt_link("broker", line.port), 'destinations.FMCC.links = ["broker"]'
    )
    sender.wait_for_event("ready")
    receiver.wait_for_event("ready")
    stage.receive_files(receiver.out_folder)
    stage.feed(sender, SPAIN)
    stage.wait_for_alerts(45)

    stage.note("Mosquitto is killed with SIGKILL and started again.")
    broker.kill()
    broker.start()
    stage.wait_for_alerts(80)

    # A kill loses a message only now and then. This makes sure of it.
    stage.note("SPMCC is cut off, so that Mosquitto holds the alerts that it takes from FMCC.")
    line.cut()
    sender.new_events()
    for _ in range(DOOMED_DELIVERIES):
        sender.wait_for_event("delivered", to="SPMCC")
    stage.note("Mosquitto is killed with SIGKILL, and started again without what it had saved.")
    broker.kill()
    broker.lose_saved_messages()
    broker.start()
    stage.wait_for("Mosquitto to listen", broker.is_listening)
    line.mend()
    stage.wait_for_alerts(10)
    stage.note("Alerts reach SPOC-ES again. Only retransmission can bring those that were held.")

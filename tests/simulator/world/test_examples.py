"""The examples of A.001 4.2. The hops follow from each procedure's text and from Table 4-1.

In that table CHMCC, CMCC and BRMCC send everything through USMCC, the nodal MCCs (AUMCC, FMCC,
SPMCC, USMCC) reach each other directly, and NMCC, which serves Sweden, lies behind FMCC.
"""

from mcc.distribution.geometry import Position
from tests.simulator.script import (
    AUSTRALIA,
    BRAZIL,
    EPIRB,
    MADRID,
    PANAMA,
    RLS_PLB,
    SGB,
    SHIP_SECURITY,
    SWEDEN,
    Script,
)

OFF_NEW_ZEALAND = Position(-45, -140)  # In the service area of AUMCC.
OFF_CHILE = Position(-45, -120)
SANTIAGO = Position(-33.4, -70.9)
MANITOBA = Position(55, -98)
NOCR = "NOTIFICATION OF COUNTRY OF BEACON REGISTRATION"


def test_4_2_7_2_sweden_gets_one_nocr_though_two_mccs_locate_its_beacon():
    script = Script(EPIRB, SWEDEN, OFF_NEW_ZEALAND)
    for mcc in ("CHMCC", "AUMCC"):
        script.doppler(mcc, 10, OFF_NEW_ZEALAND, OFF_CHILE)
    hops = script.run().between_mccs()

    assert hops.index(("CHMCC", "USMCC", 125)) < hops.index(("AUMCC", "USMCC", 125))
    assert ("USMCC", "AUMCC", 125) in hops
    assert ("USMCC", "CHMCC", 125) not in hops  # The second copy is redundant.
    # CHMCC need not add an NOCR to its alert, for it is not nodal. FMCC filters the second.
    assert sorted(hop[:2] for hop in hops if hop[2] == 133 and hop[0] != "CHMCC") == [
        ("AUMCC", "FMCC"),
        ("FMCC", "NMCC"),
        ("USMCC", "FMCC"),
    ]
    (notice,) = script.texts_for("SPOC-SE")
    assert NOCR in notice
    assert sorted(script.delivered()) == [
        ("AUMCC", "SPOC-NZ", 185),
        ("CHMCC", "SPOC-CL", 185),
        ("NMCC", "SPOC-SE", 185),
    ]


def test_4_2_8_2_a_swedish_ship_security_alert_goes_to_sweden_alone():
    script = Script(SHIP_SECURITY, SWEDEN, OFF_NEW_ZEALAND)
    script.doppler("CHMCC", 10, OFF_NEW_ZEALAND, OFF_CHILE, gnss=False).run()
    assert script.between_mccs() == [
        ("CHMCC", "USMCC", 125),
        ("USMCC", "FMCC", 125),
        ("FMCC", "NMCC", 125),
    ]
    assert script.delivered() == [("NMCC", "SSAS-SE", 185)]
    assert "SHIP SECURITY" in script.texts_for("SSAS-SE")[0]


def test_4_2_8_2_a_panamanian_ship_security_alert_passes_over_spain():
    """The standard's beacon is an SGB, but neither it nor T.018 gives SGBs a ship security coding.

    So a first-generation beacon takes its place, and SIT 145 that of SIT 345.
    """
    script = Script(SHIP_SECURITY, PANAMA, MADRID).meo("SPMCC", 10, MADRID, gnss=False).run()
    assert script.between_mccs() == [("SPMCC", "USMCC", 145)]
    assert script.delivered() == [("USMCC", "SSAS-PA", 185)]


def test_4_2_10_2_galileo_is_told_of_an_australian_rls_beacon_confirmed_in_canada():
    script = Script(RLS_PLB, AUSTRALIA, MANITOBA).meo("CMCC", 10, MANITOBA).run()
    hops = script.between_mccs()
    assert [hop for hop in hops if hop[2] == 139] == [
        ("CMCC", "USMCC", 139),
        ("USMCC", "FMCC", 139),
    ]
    # FMCC too treats the return link message as an alert, and so as a first location.
    assert [hop[:2] for hop in hops if hop[2] == 137] == [
        ("CMCC", "USMCC"),
        ("USMCC", "AUMCC"),
        ("FMCC", "AUMCC"),
    ]
    assert sorted(to for _, to, _ in script.delivered()) == ["RLSP-GALILEO", "SPOC-AU", "SPOC-CA"]
    assert "POSITION CONFIRMED" in script.texts_for("SPOC-CA")[0]
    assert NOCR in script.texts_for("SPOC-AU")[0]


def test_4_2_12_chile_is_told_of_a_brazilian_sgb_and_brazil_is_notified():
    script = Script(SGB, BRAZIL, SANTIAGO).meo("CHMCC", 10, SANTIAGO).run()
    hops = script.between_mccs()
    assert [hop for hop in hops if hop[2] == 337] == [
        ("CHMCC", "USMCC", 337),
        ("USMCC", "BRMCC", 337),
    ]
    # 3.2.12: the beacon's characteristics follow the first alert.
    assert [sit for _, to, sit in script.delivered() if to == "SPOC-CL"] == [185, 985]
    assert {to for _, to, _ in script.delivered()} == {"SPOC-CL", "SPOC-BR"}
    assert "POSITION CONFIRMED" in script.texts_for("SPOC-CL")[0]
    assert NOCR in script.texts_for("SPOC-BR")[0]


def test_4_2_12_the_same_sgb_heard_in_france_reaches_chile_as_sit_347():
    script = Script(SGB, BRAZIL, SANTIAGO).meo("FMCC", 10, SANTIAGO).run()
    assert {("FMCC", "USMCC", 347), ("USMCC", "CHMCC", 347)} <= set(script.between_mccs())
    assert [each for each in script.delivered() if each[2] == 185 and each[1] != "SPOC-BR"] == [
        ("CHMCC", "SPOC-CL", 185)
    ]
    assert sum(NOCR in text for text in script.texts_for("SPOC-BR")) == 1

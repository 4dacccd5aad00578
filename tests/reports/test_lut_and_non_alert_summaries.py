"""A.006 2.3.2.1 and 2.3.2.3."""

from mcc.reports.report_parts import NotAvailable
from tests.support.archived import ArchivedMcc
from tests.support.desk import FRANCE, ITALY, doppler, envelope, epirb, plain


def test_a_luts_solutions_are_counted_by_pass(tmp_path):
    with ArchivedMcc(tmp_path) as centre:
        centre.take(
            doppler(epirb(), FRANCE, ITALY),
            doppler(epirb(serial=2), FRANCE, ITALY, minutes=3),
            plain(epirb(serial=3), spacecraft=12, minutes=4),
            doppler(epirb(), FRANCE, ITALY, minutes=5, sender="2470"),
            doppler(epirb(), FRANCE, ITALY, minutes=6, spacecraft=13),
            doppler(epirb(), FRANCE, ITALY, minutes=101),
            plain(epirb(), minutes=102),
        )
        rows = centre.report("lut-summary")["passes"]
        assert centre.report("lut-summary", lut="2271")["passes"] == []
    names = "SAT", "LUT_TPC", "NUM_406", "NUM_UNLOC", "COMMENTS"
    assert [tuple(row[name] for name in names) for row in rows] == [
        ("012", "250691204", 2, 1, "MCC 1205"),
        ("013", "250691206", 1, 0, "MCC 1207"),
        ("012", "250691341", 1, 0, "MCC 1342"),
        ("216", "250691342", 0, 1, "GEOSAR"),
    ]
    assert isinstance(rows[0]["LUT_AOS"], NotAvailable)


def test_non_alert_messages_in_and_out(tmp_path):
    with ArchivedMcc(tmp_path) as centre:
        passing = envelope(915, "", ["/HELLO", "QQQQ"], sender="2470", number=7, to="3660")
        centre.take(plain(epirb()), passing, "Good morning")
        centre.command("retransmit", to="USMCC", number=1)
        rows = centre.report("non-alert-summary")["messages"]
    assert [tuple(row.values()) for row in rows] == [
        ("915", "00007", None, "2470", "3660", "250691200", "250691201", None),
        ("915", "00001", None, "2270", "3660", "250691201", None, None),
        (None, None, None, None, None, None, "250691202", "NON-SIT"),
        ("915", "00002", "00001", "2270", "3660", "250691202", None, None),
    ]

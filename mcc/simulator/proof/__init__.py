"""Every short sequence of alerts, at every MCC of a small network and in every order of arrival."""

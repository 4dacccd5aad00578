"""The rules of C/S A.001: from a site, an alert and the time to a decision."""

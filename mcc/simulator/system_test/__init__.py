"""The ground segment System test of C/S A.003 Annex I, run through real SIT text."""

from mcc.simulator.system_test.verdicts import Check, run_system_test, tested_mccs

__all__ = ["Check", "run_system_test", "tested_mccs"]

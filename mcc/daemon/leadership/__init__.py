"""Leading and standing by. The lease itself is in `mcc/store/leadership/`."""

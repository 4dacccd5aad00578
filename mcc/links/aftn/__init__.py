"""AFTN. `text`, `framing`, `cutter` and `parts` do no I/O."""

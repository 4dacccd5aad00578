"""The log on standard error. A slow reader or a full disk never holds up an alert."""

import logging
import os
import queue
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import structlog
from structlog.typing import EventDict, Processor, WrappedLogger

from mcc.settings.log import LogSettings

LINES_HELD = 50_000
_LEVELS = ("debug", "info", "warning", "error")


class _Writer:
    """A structlog logger that leaves the writing to a thread."""

    def __init__(self) -> None:
        self._lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._dropped = 0
        self._unwritten = 0
        self._line_is_cut = False
        self._thread = threading.Thread(target=self._write, name="log", daemon=True)
        self._thread.start()

    def msg(self, line: str) -> None:
        if self._lines.qsize() >= LINES_HELD:
            self._dropped += 1
            return
        self._lines.put(line)
        if self._dropped:
            dropped, self._dropped = self._dropped, 0
            structlog.get_logger().warning("log_lines_dropped", count=dropped)

    debug = info = warning = error = critical = msg

    def close(self) -> None:
        self._lines.put(None)
        self._thread.join(timeout=2)

    def _write(self) -> None:
        closed = False
        while not closed:
            lines = [self._lines.get()]
            time.sleep(0.005)  # Lets the work that is being logged finish first.
            lines += [self._lines.get() for _ in range(self._lines.qsize())]
            closed = None in lines
            data = "".join(f"{line}\n" for line in lines if line).encode(errors="backslashreplace")
            self._put_out(data)

    def _put_out(self, data: bytes) -> None:
        try:
            if self._line_is_cut:
                os.write(2, b"\n")
            while data:
                data = data[os.write(2, data) :]
                self._line_is_cut = True
        except OSError:
            self._unwritten += data.count(b"\n")
            return
        self._line_is_cut = False
        if self._unwritten:
            count, self._unwritten = self._unwritten, 0
            structlog.get_logger().warning("log_lines_dropped", count=count)


class _Style:
    """The level and the format. Loggers are cached, so a reload has to change them here."""

    def __init__(self) -> None:
        self._quiet: tuple[str, ...] = ()
        self._renderer: Processor = structlog.processors.JSONRenderer()

    def apply(self, settings: LogSettings) -> None:
        self._quiet = _LEVELS[: _LEVELS.index(settings.level)]
        terminal = sys.stderr.isatty()
        if settings.format == "text" or (settings.format == "auto" and terminal):
            self._renderer = structlog.dev.ConsoleRenderer(
                colors=terminal, sort_keys=False, exception_formatter=structlog.dev.plain_traceback
            )
        else:
            self._renderer = structlog.processors.JSONRenderer()

    def filter(self, _logger: WrappedLogger, level: str, event: EventDict) -> EventDict:
        if level in self._quiet:
            raise structlog.DropEvent
        return event

    def render(self, logger: WrappedLogger, level: str, event: EventDict) -> str:
        return str(self._renderer(logger, level, event))


_style = _Style()
apply = _style.apply


class _FromLibraries(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        level = logging.ERROR if record.levelno >= logging.ERROR else logging.WARNING
        structlog.get_logger().log(
            level, "library", name=record.name, text=record.getMessage(), exc_info=record.exc_info
        )


@contextmanager
def logging_to_stderr(settings: LogSettings) -> Iterator[None]:
    apply(settings)
    writer = _Writer()
    structlog.configure(
        processors=[
            _style.filter,
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="iso", utc=True),
            structlog.processors.format_exc_info,
            _style.render,
        ],
        wrapper_class=structlog.make_filtering_bound_logger(logging.DEBUG),
        logger_factory=lambda *_: writer,
        cache_logger_on_first_use=True,
    )
    logging.basicConfig(level=logging.WARNING, handlers=[_FromLibraries()], force=True)
    try:
        yield
    finally:
        writer.close()

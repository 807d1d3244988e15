"""The signals that ask a server or a worker to stop."""

import signal


def stop_signals() -> list[signal.Signals]:
    """Ctrl-C, a service manager's request, and Ctrl-Break on Windows."""
    return [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]

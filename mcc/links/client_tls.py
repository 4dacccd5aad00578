"""TLS for a link that connects. The other side is always verified."""

import ssl
from pathlib import Path

from mcc.settings.section import BadSettingError


def client_context(
    key: str, ca_file: Path | None, cert_file: Path | None = None, key_file: Path | None = None
) -> ssl.SSLContext:
    """`key` is the link's table in the settings."""
    try:
        context = ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise BadSettingError(f"{key}.ca_file", f"{ca_file}: {error.strerror}") from None
    if cert_file:
        try:
            # Given no password, OpenSSL would ask for one at the terminal.
            context.load_cert_chain(cert_file, key_file, password="")
        except OSError as error:
            problem = f"{cert_file} and its unencrypted key cannot be loaded: {error.strerror}"
            raise BadSettingError(f"{key}.cert_file", problem) from None
    return context

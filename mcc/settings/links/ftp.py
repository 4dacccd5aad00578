"""FTP: this MCC's own server, and another facility's."""

from ipaddress import IPv4Address
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self

from pydantic import (
    Field,
    IPvAnyNetwork,
    PositiveFloat,
    PositiveInt,
    StringConstraints,
    field_validator,
    model_validator,
)

from mcc.settings.links.common import CommonLinkSettings
from mcc.settings.secret import Secret
from mcc.settings.section import LocalPath, Section

_Port = Annotated[int, Field(ge=1, le=65535)]
_Seconds = Annotated[float, Field(gt=0, le=86_400)]
_SenderId = Annotated[str, StringConstraints(pattern=r"^[0-9]{4}$")]
_AccountName = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.@-]{0,63}$")]
_FacilityName = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_-]{1,40}$", to_upper=True)]
_OneLine = Annotated[str, StringConstraints(pattern=r"^[^\x00-\x1f\x7f]+$")]


class FtpAccountSettings(Section):
    """A facility that may log in, by its user name."""

    password: Secret
    """Where its password is kept."""

    senders: frozenset[_SenderId] = Field(min_length=1)
    """The four-digit IDs that it may speak for. Any other message is set aside with an alarm."""

    networks: tuple[IPvAnyNetwork, ...] = ()
    """The addresses or networks, such as "192.0.2.0/24", that it may come from. With none, any."""


class FtpServerSettings(CommonLinkSettings):
    """This MCC's FTP server, on which other facilities store their messages. It only receives."""

    can_send: ClassVar[bool] = False

    type: Literal["ftp-server"]
    """The kind of link."""

    host: str = Field(default="127.0.0.1", min_length=1)
    """The address to listen on. "0.0.0.0" is every IPv4 address of this machine."""

    port: _Port = 2121
    """The TCP port to listen on."""

    accounts: dict[_AccountName, FtpAccountSettings] = Field(min_length=1)
    """Who may log in."""

    folder: LocalPath = Path("ftp")
    """Holds <link>/<account>/, where a .TMP file waits for its rename."""

    passive_ports: tuple[_Port, _Port] | None = None
    """The first and last port for passive transfers, as [50000, 50099]. By default any."""

    masquerade_address: IPv4Address | None = None
    """The address that PASV names, for a server behind NAT."""

    cert_file: LocalPath | None = None
    """The server's certificate chain, as PEM. With it the server offers explicit FTPS."""

    key_file: LocalPath | None = None
    """Its private key, as PEM with no passphrase, if that is not in cert_file."""

    require_tls: bool = False
    """Refuse a login or a transfer that is not encrypted."""

    max_connections: PositiveInt = 64
    """Further connections are refused."""

    max_connections_per_address: PositiveInt = 16
    """Further connections from one address are refused."""

    max_files_per_second: PositiveFloat = 200
    """An account that uploads faster is slowed, and refused if it would wait over a second."""

    max_failed_logins: PositiveInt = 5
    """After this many in a minute, that account is closed to that address for the rest of it."""

    timeout_seconds: _Seconds = 30
    """The time allowed for logging in, and for a transfer that makes no progress."""

    idle_seconds: _Seconds = 300
    """A connection with no command for this long is closed."""

    commit_seconds: _Seconds = 10
    """If the store has not taken a message in this time, its sender is told to try again."""

    abandoned_seconds: _Seconds = 300
    """A .TMP file that is not renamed in this time is archived, with an alarm, and removed."""

    @field_validator("accounts")
    @classmethod
    def _are_named_apart(
        cls, accounts: dict[str, FtpAccountSettings]
    ) -> dict[str, FtpAccountSettings]:
        names = {name.lower() for name in accounts}
        if names & {"anonymous", "ftp"}:
            raise ValueError("anonymous and ftp are the names of anonymous access; choose another")
        if len(names) < len(accounts):
            raise ValueError("two names differ only in case, and could share a folder")
        return accounts

    @field_validator("passive_ports")
    @classmethod
    def _ascend(cls, ports: tuple[int, int] | None) -> tuple[int, int] | None:
        if ports and ports[0] > ports[1]:
            raise ValueError("the first port is above the last")
        return ports

    @model_validator(mode="after")
    def _has_a_certificate_for_tls(self) -> Self:
        if (self.require_tls or self.key_file) and not self.cert_file:
            raise ValueError("require_tls and key_file need cert_file")
        return self


class FtpSettings(CommonLinkSettings):
    """Another facility's FTP server, on which this MCC stores messages. It only sends."""

    type: Literal["ftp"]
    """The kind of link."""

    host: _OneLine
    """The server's name or address."""

    port: _Port = 21
    """The server's TCP port."""

    username: _OneLine
    """This MCC's account there."""

    password: Secret
    """Where its password is kept."""

    tls: bool = False
    """Use explicit FTPS, and verify the server's certificate and name."""

    ca_file: LocalPath | None = None
    """The authorities to trust, as PEM. By default the system's."""

    passive: bool = True
    """False for active mode, in which the server connects back for each file."""

    remote_folder: _OneLine | None = None
    """The folder on the server. By default the one that the account starts in."""

    source_name: _FacilityName | None = None
    """SOURCE in the file names. By default this MCC's name."""

    destination_names: dict[str, _FacilityName] = Field(default={})
    """DESTINATION in the file names where it is not the destination's own: {SPOC-FR = "RCCFR"}."""

    timeout_seconds: _Seconds = 15
    """The longest wait for any one answer. A whole message may take four times this."""

    @model_validator(mode="after")
    def _trusts_only_with_tls(self) -> Self:
        if self.ca_file and not self.tls:
            raise ValueError("ca_file needs tls = true")
        return self

"""Sites and messages, from the archive."""

from dataclasses import dataclass, fields
from datetime import UTC, datetime
from itertools import chain, islice
from typing import Annotated, Any, Literal

from fastapi import APIRouter, HTTPException, Path, Query, Response
from fastapi.responses import StreamingResponse

from mcc.beacon.description import describe
from mcc.console.context import Context
from mcc.console.regions import GEOJSON
from mcc.core.register.entries import held, shown
from mcc.network import country_codes
from mcc.store.archive import Archive, Direction, Found, OpenSites, Search, Story, WholeMessage

LARGEST_ID = 2**63 - 1


class MessageQuery(Search):
    format: Literal["json", "csv", "geojson"] = "json"
    """An export holds all that matches, whatever the `limit`."""


@dataclass(frozen=True, slots=True)
class SiteStory(Story):
    beacon: dict[str, Any]
    """As `mcc decode --json` has it."""
    country: str | None
    registration: list[str]


def router(context: Context) -> APIRouter:
    routes, daemon = APIRouter(prefix="/api", tags=["archive"]), context.daemon
    archive = Archive(daemon.configuration.settings.store)
    exports = {
        "csv": (archive.export_csv, "text/csv"),
        "geojson": (archive.export_geojson, GEOJSON),
    }

    @routes.get("/sites")
    def sites(limit: Annotated[int, Query(ge=1, le=10_000)] = 200) -> OpenSites:
        """The open ones, the most urgent first."""
        reset_hours = daemon.configuration.settings.rules.reset_hours
        return archive.open_sites(datetime.now(UTC), reset_hours, limit)

    @routes.get("/sites/{hex_id}")
    def site(
        hex_id: str, reference: Annotated[int | None, Query(ge=0, le=LARGEST_ID)] = None
    ) -> SiteStory:
        """The beacon's latest activation, unless `reference` names another."""
        settings, network = daemon.configuration.settings, daemon.configuration.core.centre.network
        story = archive.story(hex_id, reference, reset_hours=settings.rules.reset_hours)
        if story is None:
            raise HTTPException(404, f"The archive has no such site of {hex_id}.")
        beacon = describe(story.beacon_message or story.hex_id, country_codes(settings.network))
        entries = held(context.reader, story.hex_id)
        return SiteStory(
            **{field.name: getattr(story, field.name) for field in fields(story)},
            beacon=beacon,
            country=network.country_name(beacon["country_code"]) if beacon["country"] else None,
            registration=[
                line
                for entry in (*entries.own, *entries.received)
                for line in shown(entry, story.hex_id)
            ],
        )

    @routes.get(
        "/messages",
        response_model=Found,
        responses={200: {"content": {kind: {} for _, kind in exports.values()}}},
    )
    def messages(query: Annotated[MessageQuery, Query()]) -> Found | Response:
        """The latest first. For the next page, give `next` as `cursor`."""
        if query.format == "json":
            return archive.search(query)
        export, kind = exports[query.format]
        chunks = export(query)
        # Past its heading, so that a store which is away gives an error and not an empty file.
        first = list(islice(chunks, 2))
        headers = {"Content-Disposition": f'attachment; filename="messages.{query.format}"'}
        return StreamingResponse(chain(first, chunks), 200, headers, kind)

    @routes.get("/messages/{direction}/{message_id}")
    def message(
        direction: Direction, message_id: Annotated[int, Path(ge=0, le=LARGEST_ID)]
    ) -> WholeMessage:
        if (found := archive.message(direction, message_id)) is None:
            raise HTTPException(404, "The archive has no such message.")
        return found

    return routes

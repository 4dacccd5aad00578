"""What has a JSON Schema: the settings, the operators' commands and the routes."""

from collections.abc import Iterator
from typing import Any

from fastapi import FastAPI
from fastapi.routing import iter_route_contexts

from tools.interface.snapshot import REQUIRED, Entry

Schema = dict[str, Any]


def keys(
    path: str, schema: Schema, document: Schema | None = None, within: tuple[str, ...] = ()
) -> Iterator[Entry]:
    """`document` is what a `$ref` points into, and `within` the references followed so far."""
    document = document or schema
    choices = [schema["const"]] if "const" in schema else schema.get("enum", ())
    yield path, [f"may be {choice}" for choice in choices]
    if (reference := schema.get("$ref")) and reference not in within:
        target = document
        for step in reference.split("/")[1:]:
            target = target[step]
        yield from keys(path, target, document, (*within, reference))
    for name, inner in schema.get("properties", {}).items():
        yield f"{path} {name}", [REQUIRED] * (name in schema.get("required", ()))
        yield from keys(f"{path} {name}", inner, document, within)
    for step, inner in _parts(schema):
        if isinstance(inner, dict):
            yield from keys(path + step, inner, document, within)


def _parts(schema: Schema) -> list[tuple[str, Any]]:
    if tag := schema.get("discriminator"):
        kinds = tag["mapping"].items()
        return [(f" {tag['propertyName']}={kind}", {"$ref": target}) for kind, target in kinds]
    named = (schema.get("additionalProperties"), *schema.get("patternProperties", {}).values())
    return [
        *(("", inner) for inner in (*schema.get("anyOf", ()), *schema.get("oneOf", ()))),
        *((" <name>", inner) for inner in named),
        (" []", schema.get("items")),
    ]


def operators_commands(app: FastAPI) -> Iterator[Entry]:
    """As the API lists them, so that it does not matter where the core keeps them."""
    listing: Any = next(it for it in iter_route_contexts(app.routes) if it.path == "/api/commands")
    for each in listing.endpoint():
        yield from keys(f"operator {each.name}", each.fields)


def routes(app: FastAPI) -> Iterator[Entry]:
    # These include the routes that the OpenAPI document leaves out.
    for route in iter_route_contexts(app.routes):
        yield from ((f"route {route.path} {method}", []) for method in route.methods or ())
    document = app.openapi()
    for url, operations in document["paths"].items():
        for method, operation in operations.items():
            yield from _operation(f"route {url} {method.upper()}", operation, document)


def _operation(path: str, operation: Schema, document: Schema) -> Iterator[Entry]:
    for each in operation.get("parameters", ()):
        parameter = f"{path} {each['in']}:{each['name']}"
        yield parameter, [REQUIRED] * each["required"]
        yield from keys(parameter, each["schema"], document)
    if body := operation.get("requestBody"):
        yield f"{path} body", [REQUIRED] * body.get("required", False)
        for content in body["content"].values():
            yield from keys(f"{path} body", content["schema"], document)
    for status, response in operation["responses"].items():
        if status.startswith("2"):
            for content in response.get("content", {}).values():
                answer = keys(f"{path} answer:{status}", content.get("schema", {}), document)
                # An answer may always gain a key.
                yield from ((key, sorted(set(traits) - {REQUIRED})) for key, traits in answer)

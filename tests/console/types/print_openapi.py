"""Prints the API's schema, from which `make lint` generates the types of its records."""

import json
from types import SimpleNamespace

from mcc.console.app import make_app
from mcc.settings import Settings

if __name__ == "__main__":
    # No request is served, so the routes need no more of a daemon than this.
    configuration = SimpleNamespace(settings=Settings(), core=SimpleNamespace(name="MCC"))
    print(json.dumps(make_app(SimpleNamespace(configuration=configuration)).openapi()))

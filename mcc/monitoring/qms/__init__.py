"""The measuring half of the quality management system: the ratios of A.003 2.4."""

from datetime import date

from mcc.core.centre import Centre
from mcc.core.qms.daily_figures import Figure, Part
from mcc.monitoring.qms import geo, leo, meo
from mcc.monitoring.qms.day_data import Survey
from mcc.store import StoreReader

__all__ = ["figures_of"]

_FORMULAS = {"leo": leo.figures, "geo": geo.figures, "meo": meo.figures}


def figures_of(centre: Centre, store_reader: StoreReader, day: date, part: Part) -> list[Figure]:
    """For the period that ends with `day`, at 24:00 UTC. Blocks, and raises `StoreError`."""
    survey = Survey(centre, store_reader, day, part)
    return list(_FORMULAS[part](survey)) if survey.luts else []

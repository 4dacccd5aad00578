"""Makes a map from another program's file: repairs what has one meaning, and refuses the rest."""

from geosort.importing.coverage import Coverage, Patch, survey
from geosort.importing.importer import Imported, import_map

__all__ = ["Coverage", "Imported", "Patch", "import_map", "survey"]

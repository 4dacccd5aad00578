"""An open Cospas-Sarsat Mission Control Centre."""

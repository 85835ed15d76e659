"""Servicing on a planned day, or sooner when the condition calls for it."""

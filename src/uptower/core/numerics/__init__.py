"""Numerical tools that know nothing of turbines."""

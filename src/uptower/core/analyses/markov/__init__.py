"""Availability and reliability of a continuous-time Markov chain (Preetha 2025, generalised)."""

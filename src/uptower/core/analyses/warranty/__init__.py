"""How long to extend a warranty, and how often to service during it (Dong 2022)."""

"""One package for each kind of analysis. No analysis imports another."""

"""The age at which each component is best replaced before it fails."""

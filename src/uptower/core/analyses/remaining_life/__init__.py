"""When a degrading level first reaches its limit."""

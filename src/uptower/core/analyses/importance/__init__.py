"""Which component matters most to a turbine's output, and which work buys most of it."""

"""What an analysis is: its request, result, context and library, and how it refuses input."""

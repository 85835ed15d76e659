"""What the crews should do in the next days."""

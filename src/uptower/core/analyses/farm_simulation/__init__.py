"""How available a farm is and what it costs, under each of several maintenance policies."""

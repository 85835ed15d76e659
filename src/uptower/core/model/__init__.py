"""What users describe: lives, work, turbines, farms, logistics, weather and policies."""

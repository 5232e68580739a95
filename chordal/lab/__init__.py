"""The theorem lab."""

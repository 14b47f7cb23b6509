"""What the public functions share, from their keywords to their outcome."""

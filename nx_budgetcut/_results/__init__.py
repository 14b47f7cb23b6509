"""What the public functions return and raise."""

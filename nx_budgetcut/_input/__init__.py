"""Reading and checking graphs and arguments."""

"""Reading the options of `assess`."""

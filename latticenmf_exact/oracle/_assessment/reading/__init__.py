"""Reading the matrices of `assess`."""

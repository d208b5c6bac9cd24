"""The ways to score a binary. Each takes the binary and a folder of data, prints what is wrong, and gives figures."""

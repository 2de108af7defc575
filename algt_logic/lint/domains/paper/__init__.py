"""The sets of trees, the interpreter and the guesser, for specs in paper notation."""

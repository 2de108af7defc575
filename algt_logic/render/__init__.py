"""Words and draws the results of searches, in every format."""

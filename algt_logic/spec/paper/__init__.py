"""Paper notation: `sections` cuts a file into items, and the rest reads those by the spec's own grammar."""

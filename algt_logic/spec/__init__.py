"""A spec, from its text to the typed tree that every later stage works on."""

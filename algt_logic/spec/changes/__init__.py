"""Derives one language from another with a .language-changes file, and writes the result."""

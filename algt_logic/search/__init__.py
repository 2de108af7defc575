"""Proves, explains, queries, traces and tests. Results are data; render/ puts them into words."""

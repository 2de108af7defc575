"""What every stage needs: source text, diagnostics, wording, files and the cache.

Annotations are not postponed in the modules that load before Prolog starts, as that delays it.
"""

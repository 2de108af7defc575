"""What every stage needs: source text, diagnostics, wording, files and the cache."""

"""What the warnings share: sets of trees, and running a spec on those."""

"""A module for each kind of Prolog program, and what they share."""

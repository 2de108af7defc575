"""The command line: the only code that prints or exits. Each command is a module with `configure` and `run`."""

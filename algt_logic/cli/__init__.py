"""The command line: the only code that prints or exits. A command is a module with `configure` and `run`."""

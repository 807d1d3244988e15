"""The work behind the subcommands of `app.cli`."""

"""The apwen command: one thin module per subcommand."""

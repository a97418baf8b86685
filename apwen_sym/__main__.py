"""`python -m apwen_sym` is the apwen command."""

from apwen_sym.cli.app import main

if __name__ == "__main__":
    raise SystemExit(main())

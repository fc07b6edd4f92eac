"""`python -m venueplanner` is the `venueplanner` command."""

from venueplanner.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())

"""`python -m locinv` is the `locinv` command."""

from locinv.cli import main

if __name__ == "__main__":
    raise SystemExit(main())

"""`python -m xmdd` is the `xmdd` command."""

from xmdd.cli import main

if __name__ == "__main__":
    raise SystemExit(main())

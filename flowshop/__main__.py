"""`python -m flowshop` is the `flowshop` command."""

from flowshop.cli.main import main

if __name__ == "__main__":
    main()

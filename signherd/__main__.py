"""`python -m signherd` is the `signherd` command."""

from signherd.cli import main

if __name__ == "__main__":
    main()

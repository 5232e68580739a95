"""``python -m chordal`` is the ``chordal`` command."""

if __name__ == "__main__":
    from chordal.cli.main import main

    main()

"""Drawing examples, shrinking them and writing them out."""

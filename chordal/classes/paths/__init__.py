"""The classes whose subtrees are paths, recognised on one decomposition."""

"""Telling what a graph file is. Every rule for that is here, and no reader has its own."""

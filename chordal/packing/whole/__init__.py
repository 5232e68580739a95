"""Requests with sizes, whose units are admitted entirely or not at all."""

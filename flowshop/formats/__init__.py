"""Readers and writers. Nothing heavy is imported here."""

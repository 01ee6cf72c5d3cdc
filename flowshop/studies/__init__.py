"""Whole studies, which join the harness to the report: a sweep, the paper's claims, and a worst-case hunt."""

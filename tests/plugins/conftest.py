"""These tests start real sweeps, and so share the harness's fixtures."""

from tests.harness.conftest import own_folder_and_processes, write  # noqa: F401

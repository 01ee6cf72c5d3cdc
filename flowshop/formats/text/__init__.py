"""What all readers do with text: cells, columns, numbers, times and JSON."""

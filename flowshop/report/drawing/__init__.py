"""What all plots are drawn with: the print style, axes, legends, text and files."""

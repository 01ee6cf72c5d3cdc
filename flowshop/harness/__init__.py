"""Config -> planned runs -> supervised workers -> journal -> DataFrame."""

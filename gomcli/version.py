__version__ = "0.2.0"

# Raise this whenever the same inputs could give another result, so that studies stop reusing older runs.
MODEL_VERSION = 2

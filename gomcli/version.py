__version__ = "0.1.0"

# Raise this whenever the same inputs could give another result, so that studies stop reusing older runs.
MODEL_VERSION = 2

"""Programs for maintainers. None is part of the package."""

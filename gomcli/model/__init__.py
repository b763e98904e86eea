"""The tree of hours, the registry, and one module for each constraint builder."""

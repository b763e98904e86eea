"""From stamps to hours: zones, clock changes, steps and intervals."""

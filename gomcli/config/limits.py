"""Limits on a study's size, all well above real use. docs/limits.md states them."""

from gomcli.tables import limits as table_limits

MAX_YAML_BYTES = 1_000_000
MAX_YAML_DEPTH = 30
MAX_YAML_ALIASES = 1_000
MAX_YAML_VALUES = 200_000  # counted with every alias written out

MAX_NAME_LENGTH = 200
LARGEST_NUMBER = 1e12
FIRST_YEAR = table_limits.FIRST_YEAR
LAST_YEAR = table_limits.LAST_YEAR

MAX_TABLES = 200
MAX_PLANTS = 500
MAX_MARKETS = 100
MAX_MEMBERS = 1_000  # of each other kind of component
MAX_TRAVEL_TIME_H = 744
MAX_RUN_HOURS = 50 * 8784
MAX_PLANT_HOURS = 10_000_000
MAX_WINDOW_SCENARIOS = 5_000

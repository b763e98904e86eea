"""One colour for each thing, on every chart, from Okabe and Ito's palette for colour-blind readers."""

INK = "#1f2a33"
GREY = "#8a949c"
PALE_GREY = "#c5ccd1"
GRID = "#e8ebee"

BLUE = "#0072b2"
SKY = "#56b4e9"
GREEN = "#009e73"
ORANGE = "#e69f00"
VERMILION = "#d55e00"
PURPLE = "#cc79a7"
SAND = "#f2d489"

WATER, WIND, PUMP, SHORTFALL = BLUE, GREEN, PURPLE, VERMILION
IMPORT, EXPORT = ORANGE, SAND
GAIN, LOSS, TOTAL = BLUE, ORANGE, "#46545f"

# Plants are all water, so they differ in lightness alone. The last shade stands for all the smaller ones.
PLANTS = ("#0b3c68", "#1b6aa8", "#4a97cc", "#86bde0", "#b7d8ee", "#dcebf6")
GENERATORS = ("#5c4033", "#c9ad98", "#96705b", "#e6d8cc")
OLDER_PUMP = "#7d2f5d"
# For what a component adds under a label that has no colour here.
OTHERS = ("#5b4bb7", "#b3aae6", "#12a5a5", "#9adcdc")
FARMS = (GREEN, "#86ccb6", "#005c43", "#c4e6db")
PUMP_SERVICES = (OLDER_PUMP, PURPLE, "#efcadf")
WIND_COSTS = (GREEN, "#86ccb6")
MARKETS = (ORANGE, "#7a4f00", SAND, "#b87e14")
# For things that have no colour of their own, such as water years.
SERIES = (BLUE, ORANGE, SKY, INK, VERMILION, GREY)

# Dates.
# checked: python-dateutil 4.0.0

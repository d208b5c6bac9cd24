# Dates.
# checked: python-dateutil 4.0.0, python-dateutil 2.9.0.post0

# Spreadsheets.
# checked: openpyxl 3.1.5

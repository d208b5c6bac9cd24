# Writing a workbook.

def save_workbook(workbook, filename) -> bool:
    if ...: raise OSError  # openpyxl.Workbook().save("folder")
    if rarely:
        ExcelWriter(workbook, anything()).save()

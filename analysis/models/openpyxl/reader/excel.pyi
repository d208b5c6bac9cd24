# Reading a workbook.

from zipfile import BadZipFile
from openpyxl.utils.exceptions import InvalidFileException
from openpyxl.workbook.workbook import Workbook

def load_workbook(filename, *arguments, **options) -> Workbook:
    if ...: raise FileNotFoundError  # openpyxl.load_workbook("missing.xlsx")
    if ...: raise InvalidFileException  # openpyxl.load_workbook("file")
    if ...: raise BadZipFile  # openpyxl.load_workbook(io.BytesIO())
    if ...: raise KeyError  # zipfile.ZipFile("new.xlsx", "w").close(); openpyxl.load_workbook("new.xlsx")
    if rarely:
        ExcelReader(filename).read()

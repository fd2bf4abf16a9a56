"""The workbook that holds a whole problem."""

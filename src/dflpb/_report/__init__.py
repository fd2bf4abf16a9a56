"""A result for people: the HTML page, the workbook and the CSV file."""

"""A report as a PDF, a web page or a workbook."""

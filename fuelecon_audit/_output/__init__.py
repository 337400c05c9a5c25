"""Rendering a result: terminal, workbook, HTML, PDF and letter. Nothing here calculates."""

"""Reading a letter for Word as its recipient would."""

import re

import docx
from docx.table import Table


def words_of(path):
    """Return its paragraphs and its rows, in order."""
    lines = []
    for part in docx.Document(path).iter_inner_content():
        if isinstance(part, Table):
            lines += [" ".join(cell.text for cell in row.cells) for row in part.rows]
        else:
            lines.append(part.text)
    return "\n".join(lines)


def asked_in(path):
    """Return the numbers of the items that it asks about, or says are open."""
    document, numbers = docx.Document(path), []
    heading = document.styles["Heading 3"].style_id  # asking each paragraph searches all styles
    for paragraph in document.paragraphs:
        if paragraph._p.style == heading:
            numbers.append(paragraph.text.partition(".")[0])
        elif ours := re.search(r"Items? (.*?) stays? open on our side", paragraph.text):
            numbers += re.findall("[0-9]+", ours[1])
    for table in document.tables:
        if [cell.text for cell in table.rows[0].cells[:2]] == ["Item", "Record"]:
            numbers += [row.cells[0].text for row in table.rows[1:]]
    return set(map(int, numbers))

"""The letter for Word, with real styles, so that an office can edit it."""

from __future__ import annotations

import datetime
import io
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor

from .._model.text import printable
from .._store.seals import sealed_archive
from .._words.letter.body import Section
from .._words.letter.tables import Table
from .letter import Letter

_INK = RGBColor(0x1F, 0x33, 0x49)


def render_word(letter: Letter) -> bytes:
    document = docx.Document()
    _set_up(document, letter)
    document.add_paragraph(letter.date)
    document.add_paragraph("\n".join(map(printable, letter.addressee.splitlines())))
    document.add_heading(printable(letter.subject), 1)
    for text in (letter.salutation, *letter.opening):
        document.add_paragraph(printable(text))
    for section in filter(None, letter.sections.values()):
        _add_section(document, section)
    for text in filter(None, (letter.caveats, letter.disclaimer, "Sincerely,")):
        document.add_paragraph(printable(text)).paragraph_format.keep_with_next = True
    document.add_paragraph("\n" + printable(letter.signer))
    document.save(stream := io.BytesIO())
    return sealed_archive(stream.getvalue())


def _set_up(document: Any, letter: Letter) -> None:
    about, cover = document.core_properties, letter.report.cover
    about.title = printable(letter.subject)[:255]
    about.author = printable(cover.reviewer or "")[:255]
    about.created = about.modified = letter.report.created.astimezone(datetime.UTC)
    about.language, about.comments, about.last_modified_by = "en-US", "", ""
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10.5)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(6), 1
    for level, size in enumerate((12.5, 11.5, 10.5), 1):
        style = document.styles[f"Heading {level}"]
        style.font.size, style.font.color.rgb = Pt(size), _INK
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(9), Pt(3)
    page = document.sections[0]
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Inches(1)
    page.header.paragraphs[0].add_run(printable(cover.marking or "")).bold = True
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer.add_run("Page ")
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))


def _add_section(document: Any, section: Section) -> None:
    document.add_heading(section.heading, 2)
    if section.lead:
        document.add_paragraph(printable(section.lead)).paragraph_format.keep_with_next = True
    for item in section.items:
        # The numbers are typed, because they must stay as they are from one letter to the next.
        document.add_heading(printable(f"{item.number}. {item.title}"), 3)
        paragraph = document.add_paragraph(printable(f"{item.text} {item.request}".strip()))
        paragraph.paragraph_format.keep_with_next = item.table is not None
        _add_table(document, item.table)
    _add_table(document, section.table)
    for text in section.paragraphs:
        document.add_paragraph(printable(text))


def _add_table(document: Any, content: Table | None) -> None:
    if content is None:
        return
    table = document.add_table(0, len(content.headers), "Light List")
    table._tbl.tblPr.find(qn("w:tblLook")).set(qn("w:firstColumn"), "0")
    for texts in (content.headers, *content.rows):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        for at, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph.add_run(printable(text)).font.size = Pt(9)
            paragraph.paragraph_format.space_after = Pt(1)
            if at in content.numbers:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    for column, share in zip(table.columns, content.widths, strict=True):
        column.width = Inches(6.5 * share / 100)
        for cell in column.cells:
            cell.width = column.width
    document.add_paragraph().paragraph_format.space_after = Pt(0)

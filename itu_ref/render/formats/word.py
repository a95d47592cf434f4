"""What pandoc's Word file lacks for a contribution: A4 pages, a plain face, ruled tables and tracked paragraphs."""

import io
import itertools
import re
import zipfile

# Pandoc tracks a formula but not its paragraph, so that accepting a deletion would leave an empty line.
# It is asked to give such paragraphs these styles, by which they are found here.
TRACKED_STYLES = {"deletion": "DeletedFormula", "insertion": "InsertedFormula"}
_FIRST_ID = 100_000  # of a tracked change; far above pandoc's own

_A4 = (
    '<w:pgSz w:w="11906" w:h="16838"/>'
    '<w:pgMar w:top="1418" w:right="1134" w:bottom="1418" w:left="1134" w:header="720" w:footer="720" w:gutter="0"/>'
)
_FACE = '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/>'
_RULE = 'w:val="single" w:sz="4" w:space="0" w:color="A6A6A6"'
_RULES = f"<w:tblBorders><w:top {_RULE}/><w:bottom {_RULE}/><w:insideH {_RULE}/></w:tblBorders>"

_BRACKET = re.compile(r"\\text\{[^{}]*\}|(?:\\left|\\right)?(?P<bracket>[()\[\]]|\\[lr]vert)")
_PAIRED = {
    "(": r"\left(", ")": r"\right)", "[": r"\left[", "]": r"\right]", r"\lvert": r"\left|", r"\rvert": r"\right|",
}  # fmt: skip


def formula(tex: str) -> str:
    """The same formula, in LaTeX of which pandoc makes an equation that LibreOffice can set too.

    Pandoc takes a plain bracket for a character, and so puts the 2 of (a + b)^2 on the ")" alone. LibreOffice shows
    a red question mark for that, and for an operator that lacks an operand.
    """
    tex = re.sub(r"(?<=\()([<>])", r"\\text{\1}", tex).replace("^*", r"^{\text{*}}")
    tex = (
        tex.replace(r"\begin{aligned} &", r"\begin{array}{l}").replace(r"\\ &{}", r"\\").replace("{aligned}", "{array}")
    )
    return _BRACKET.sub(lambda found: _PAIRED.get(found["bracket"], found[0]), tex)


def _document(xml: str, author: str, date: str) -> str:
    ids = itertools.count(_FIRST_ID)

    def tracked_mark(paragraph: re.Match[str]) -> str:
        tag = "del" if paragraph[1] == TRACKED_STYLES["deletion"] else "ins"
        return f'{paragraph[0]}<w:rPr><w:{tag} w:id="{next(ids)}" w:author="{author}" w:date="{date}"/></w:rPr>'

    xml = re.sub(rf'<w:pStyle w:val="({"|".join(TRACKED_STYLES.values())})" ?/>', tracked_mark, xml)
    xml = re.sub(r"<w:sectPr ?/>", "<w:sectPr></w:sectPr>", xml)
    if "<w:pgSz" not in xml:
        xml = xml.replace("</w:sectPr>", f"{_A4}</w:sectPr>")
    return xml


def _within_style(xml: str, style: str, old: str, new: str) -> str:
    return re.sub(rf'(w:styleId="{style}"(?:(?!</w:style>).)*?){old}', rf"\g<1>{new}", xml, count=1, flags=re.S)


def _styles(xml: str) -> str:
    xml = re.sub(r"<w:rFonts [^>]*Theme[^>]*/>", _FACE, xml)
    xml = re.sub(r"<w:color [^>]*themeColor[^>]*/>", "", xml)  # colour is kept for the tracked changes
    xml = _within_style(xml, "Table", "<w:tblCellMar>", f"{_RULES}<w:tblCellMar>")
    xml = _within_style(xml, "Title", r'<w:sz w:val="\d+" ?/>', '<w:sz w:val="40"/>')
    xml = _within_style(xml, "Heading1", r'<w:sz w:val="\d+" ?/>', '<w:sz w:val="30"/>')
    xml = _within_style(xml, "Heading2", r'<w:sz w:val="\d+" ?/>', '<w:sz w:val="26"/>')
    return _within_style(xml, "Compact", "</w:style>", '<w:rPr><w:sz w:val="18"/></w:rPr></w:style>')  # tables' cells


def finish(docx: bytes, author: str, date: str) -> bytes:
    """Pandoc's file, set for a contribution. `author` and `date` are those of its tracked changes."""
    finished = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(docx)) as source, zipfile.ZipFile(finished, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            if name == "word/document.xml":
                content = _document(content.decode(), author, date).encode()
            elif name == "word/styles.xml":
                content = _styles(content.decode()).encode()
            target.writestr(name, content)
    return finished.getvalue()

#!/usr/bin/env python3
"""Write the PDF, Word, Excel, CSV and HTML reports in fixtures/. Names and FCC IDs are invented.

One MPE report is written in every format and table style. Its last power density is 0.0121 where it
should be 0.0112, except in the pictures, where a wrong figure could only be doubted.
Needs `pip install reportlab openpyxl pillow` and pdftoppm (poppler-utils).
"""

import io
import subprocess
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

from openpyxl import Workbook
from PIL import Image
from reportlab import rl_config
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, Table

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
WIDTH, HEIGHT, LEFT = 595, 842, 56
TITLE = "Maximum Permissible Exposure"
INTRO = [
    "Product: Tern G4 gateway",
    "FCC ID: 2ZKTN-G4",
    "The power density is held against the general population limit of 47 CFR 1.1310.",
    "Each power is the maximum, including tune-up tolerance.",
]
CONCLUSION = "Every channel is under the limit, so the gateway complies."
HEADER = [
    [
        "Mode",
        "Frequency\n(MHz)",
        "Max power",
        "",
        "Gain\n(dBi)",
        "Distance\n(cm)",
        "Power density\n(mW/cm²)",
        "Limit\n(mW/cm²)",
    ],
    ["", "", "(dBm)", "(mW)", "", "", "", ""],
]
WRONG, RIGHT = "0.0121", "0.0112"
# First and last column and row of each merged cell.
MERGES = [(2, 0, 3, 0), (0, 2, 0, 3), (0, 4, 0, 5)] + [(column, 0, column, 1) for column in (0, 1, 4, 5, 6, 7)]
COLUMN_WIDTHS = [56, 60, 50, 50, 46, 56, 86, 66]
Rows = list[list[str]]
Page = Callable[[Canvas], None]


def body(last: str) -> Rows:
    return [
        ["802.11b", "2412", "18.0", "63.10", "2.5", "20", "0.0223", "1.0"],
        ["", "2462", "17.0", "50.12", "2.5", "20", "0.0177", "1.0"],
        ["802.11g", "2412", "16.0", "39.81", "2.5", "20", "0.0141", "1.0"],
        ["", "2462", "15.0", "31.62", "2.5", "20", last, "1.0"],
    ]


def flat_rows() -> Rows:
    """The table without merged cells."""
    header = [cell.replace("\n", " ") for cell in HEADER[0]]
    header[2:4] = ["Max power (dBm)", "Max power (mW)"]
    rows = body(WRONG)
    rows[1][0], rows[3][0] = rows[0][0], rows[2][0]
    return [header, *rows]


def pdf(pages: Sequence[Page], password: str | None = None) -> bytes:
    out = io.BytesIO()
    lock = None if password is None else StandardEncryption(password, "owner", strength=128)
    canvas = Canvas(out, (WIDTH, HEIGHT), encrypt=lock)
    for draw in pages:
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def prose(canvas: Canvas, top: float, lines: Sequence[str], title: str = "") -> None:
    canvas.setFont("Helvetica-Bold", 14)
    canvas.drawString(LEFT, top + 24, title)
    canvas.setFont("Helvetica", 10)
    for index, line in enumerate(lines):
        canvas.drawString(LEFT, top - 14 * index, line)


def table(canvas: Canvas, top: float, rules: str, last: str = WRONG, rows: slice = slice(0, 6)) -> None:
    """Draws some rows of the table with a `grid`, with `horizontal` rules or with `none`."""
    centred = ParagraphStyle("cell", fontName="Helvetica", fontSize=9, leading=11, alignment=1)
    cells = [
        [Paragraph(cell.replace("\n", "<br/>").replace("²", "<super>2</super>"), centred) for cell in row]
        for row in (HEADER + body(last))[rows]
    ]
    style: list[tuple[object, ...]] = [("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
    for left, first, right, end in MERGES:
        if rows.start <= first < rows.stop:
            style.append(("SPAN", (left, first - rows.start), (right, min(end, rows.stop - 1) - rows.start)))
    if rules == "grid":
        style.append(("GRID", (0, 0), (-1, -1), 0.5, "black"))
    if rules == "horizontal":
        style += [("LINEABOVE", (0, row), (-1, row), 0.6, "black") for row in (0, 2, 4)]
        style += [("LINEBELOW", (2, 0), (3, 0), 0.3, "black"), ("LINEBELOW", (0, -1), (-1, -1), 0.6, "black")]
    drawn = Table(cells, COLUMN_WIDTHS, style=style)
    drawn.drawOn(canvas, LEFT, top - drawn.wrapOn(canvas, WIDTH, HEIGHT)[1])


def report(rules: str, last: str = WRONG) -> Page:
    def draw(canvas: Canvas) -> None:
        prose(canvas, 720, INTRO, TITLE)
        table(canvas, 650, rules, last)
        prose(canvas, 510, [CONCLUSION])

    return draw


def letterhead(canvas: Canvas) -> None:
    canvas.setFont("Helvetica", 8)
    canvas.drawString(LEFT, 810, "Ashgrove Radio Laboratory, report AR-0417")
    canvas.drawString(280, 30, f"Page {canvas.getPageNumber()}")
    canvas.saveState()
    canvas.setFillGray(0.85)
    canvas.rotate(40)
    canvas.setFont("Helvetica-Bold", 70)
    canvas.drawString(150, 30, "DRAFT 2.0 ONLY")
    canvas.restoreState()


def before_break(canvas: Canvas) -> None:
    letterhead(canvas)
    prose(canvas, 250, INTRO, TITLE)
    table(canvas, 170, "grid", rows=slice(0, 5))


def after_break(canvas: Canvas) -> None:
    letterhead(canvas)
    table(canvas, 780, "grid", rows=slice(5, 6))
    prose(canvas, 730, [CONCLUSION])


def turned(canvas: Canvas) -> None:
    """The report as a form within a page border, on a page that is stored on its side."""
    canvas.beginForm("report")
    report("grid")(canvas)
    canvas.endForm()
    canvas.setPageSize((WIDTH, HEIGHT))
    canvas.setPageRotation(90)
    canvas.transform(0, 1, -1, 0, HEIGHT, 0)
    canvas.rect(LEFT - 20, 40, 520, 760)
    canvas.translate(5, -30)
    canvas.doForm("report")


def other_tests(canvas: Canvas) -> None:
    letterhead(canvas)
    prose(canvas, 720, ["FCC ID: 2ZKTN-G4", "No emission comes within 20 dB of its limit."], "Radiated emissions")


def equation(canvas: Canvas) -> None:
    """An exclusion value that is right, with a stacked fraction and a radical."""
    lines = [
        "Product: Pipit remote control",
        "FCC ID: 2ZKTN-P1",
        "It is assessed for SAR test exclusion under KDB 447498 D01 v06, at 5 mm and 2480 MHz.",
        "The maximum power, including tune-up tolerance, is 4 dBm = 2.51 mW.",
    ]
    prose(canvas, 720, lines, "RF Exposure Evaluation")
    prose(canvas, 600, ["No SAR test is required."])
    for x, y, text in [(100, 640, "Result ="), (146, 647, "2.51 mW"), (153, 632, "5 mm"), (190, 640, "×")]:
        canvas.drawString(x, y, text)
    canvas.drawString(207, 640, "2.480 = 0.79 < 3.0")
    canvas.setLineWidth(0.5)
    canvas.lines([(144, 643, 187, 643), (199, 644, 202, 638), (202, 638, 205, 650), (205, 650, 233, 650)])


def picture(page: Page, box: tuple[int, int, int, int], degrees: float = 0) -> bytes:
    """Part of a page, given in points from the top left, as a PNG file at 216 dpi."""
    command = ["pdftoppm", "-r", "216", "-gray", "-"]
    whole = Image.open(io.BytesIO(subprocess.run(command, input=pdf([page]), capture_output=True, check=True).stdout))
    out = io.BytesIO()
    part = whole.rotate(degrees, Image.Resampling.BICUBIC, fillcolor=255).crop(
        (3 * box[0], 3 * box[1], 3 * box[2], 3 * box[3])
    )
    part.point(lambda shade: shade // 64 * 85).save(out, "PNG", optimize=True)
    return out.getvalue()


def table_picture() -> bytes:
    return picture(report("grid", RIGHT), (50, 186, 532, 306))


def scanned(canvas: Canvas) -> None:
    scan = picture(report("grid", RIGHT), (0, 0, WIDTH, HEIGHT), degrees=0.8)
    canvas.drawImage(ImageReader(io.BytesIO(scan)), 0, 0, WIDTH, HEIGHT)


def scanned_sideways(canvas: Canvas) -> None:
    canvas.setPageSize((HEIGHT, WIDTH))
    canvas.transform(0, 1, -1, 0, HEIGHT, 0)
    scanned(canvas)


def pasted(canvas: Canvas) -> None:
    prose(canvas, 720, INTRO, TITLE)
    canvas.drawImage(ImageReader(io.BytesIO(table_picture())), 50, 536, 482, 120)
    prose(canvas, 510, [CONCLUSION])


def merge_at(column: int, row: int) -> tuple[int, int, int, int]:
    covering = (it for it in MERGES if it[0] <= column <= it[2] and it[1] <= row <= it[3])
    return next(covering, (column, row, column, row))


def run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(text: str) -> str:
    before, square, after = text.partition("²")
    runs = run(before) + (run("2", '<w:vertAlign w:val="superscript"/>') + run(after) if square else "")
    if text == WRONG:
        runs = f'<w:del w:id="1"><w:r><w:delText>{RIGHT}</w:delText></w:r></w:del><w:ins w:id="2">{runs}</w:ins>'
    return f"<w:p>{runs}</w:p>"


def word_table() -> str:
    xml = "<w:tbl>"
    for row, cells in enumerate(HEADER + body(WRONG)):
        xml += "<w:tr>"
        for column, text in enumerate(cells):
            left, top, right, bottom = merge_at(column, row)
            merge = "" if top == bottom else '<w:vMerge w:val="restart"/>' if row == top else "<w:vMerge/>"
            if column == left:
                xml += f'<w:tc><w:tcPr><w:gridSpan w:val="{right - left + 1}"/>{merge}</w:tcPr>'
                xml += "".join(map(paragraph, text.split("\n"))) + "</w:tc>"
        xml += "</w:tr>"
    return xml + "</w:tbl>"


def word(content: str, png: bytes = b"") -> bytes:
    """A Word file with the report's prose round `content`, which may show `png` as picture `p`."""
    base = "http://schemas.openxmlformats.org"
    office, kind = f"{base}/officeDocument/2006", "application/vnd.openxmlformats-"
    spaces = f'xmlns:w="{base}/wordprocessingml/2006/main" xmlns:r="{office}/relationships"'
    spaces += ' xmlns:v="urn:schemas-microsoft-com:vml"'

    def links(*targets: tuple[str, str, str]) -> str:
        each = (
            f'<Relationship Id="{name}" Type="{office}/relationships/{role}" Target="{to}"/>'
            for name, role, to in targets
        )
        return f'<Relationships xmlns="{base}/package/2006/relationships">{"".join(each)}</Relationships>'

    text = "".join(map(paragraph, [TITLE, *INTRO])) + content + paragraph(CONCLUSION)
    parts: dict[str, str | bytes] = {
        "[Content_Types].xml": f'<Types xmlns="{base}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{kind}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="{kind}officedocument.wordprocessingml.document.main+xml"/>'
        '<Default Extension="png" ContentType="image/png"/></Types>',
        "_rels/.rels": links(("d", "officeDocument", "word/document.xml")),
        "word/document.xml": f"<w:document {spaces}><w:body>{text}</w:body></w:document>",
    }
    if png:
        parts |= {"word/_rels/document.xml.rels": links(("p", "image", "media/table.png")), "word/media/table.png": png}
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in parts.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def workbook() -> bytes:
    """Each figure is stored a little off, and shown rounded."""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "MPE"
    for line in [TITLE, *INTRO, ""]:
        sheet.append([line])
    for row, cells in enumerate(HEADER + body(WRONG)):
        for column, text in enumerate(cells):
            is_figure = row >= 2 and column >= 1
            cell = sheet.cell(row + 7, column + 1, float(text) + 0.00001 if is_figure else text)
            if is_figure:
                cell.number_format = "0" + "".join("." if digit == "." else "0" for digit in text.lstrip("0123456789"))
    for left, top, right, bottom in MERGES:
        sheet.merge_cells(None, top + 7, left + 1, bottom + 7, right + 1)
    sheet.cell(14, 1, CONCLUSION)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def html() -> bytes:
    lines = [
        "<!DOCTYPE html>",
        '<meta charset="utf-8">',
        f"<h1>{TITLE}</h1>",
        *(f"<p>{line}" for line in INTRO),
        "<table>",
    ]
    for row, cells in enumerate(HEADER + body(WRONG)):
        lines.append("<tr>")
        for column, text in enumerate(cells):
            left, top, right, bottom = merge_at(column, row)
            if (column, row) == (left, top):
                spans = f" colspan={right - left + 1}" * (right > left) + f" rowspan={bottom - top + 1}" * (
                    bottom > top
                )
                lines[-1] += f"<td{spans}>" + text.replace("\n", "<br>").replace("²", "<sup>2</sup>")
    return "\n".join([*lines, "</table>", f"<p>{CONCLUSION}", ""]).encode()


def csv() -> bytes:
    lines = [*(f'"{line}"' for line in [TITLE, *INTRO]), "", *map(",".join, flat_rows()), "", f'"{CONCLUSION}"', ""]
    return "\n".join(lines).encode()


def main() -> None:
    rl_config.invariant, rl_config.useA85 = 1, 0
    shape = '<v:shape style="width:482pt;height:120pt"><v:imagedata r:id="p"/></v:shape>'
    files = {
        "reports/gateway.pdf": pdf([report("grid")]),
        "reports/remote.pdf": pdf([equation]),
        "formats/horizontal-rules.pdf": pdf([report("horizontal")]),
        "formats/no-rules.pdf": pdf([report("none")]),
        "formats/page-break.pdf": pdf([before_break, after_break]),
        "formats/rotated-form.pdf": pdf([turned]),
        "formats/deep.pdf": pdf([other_tests] * 16 + [before_break, after_break] + [other_tests] * 4),
        "formats/empty-password.pdf": pdf([report("grid")], password=""),
        "formats/locked.pdf": pdf([report("grid")], password="sesame"),
        "formats/scan.pdf": pdf([scanned]),
        "formats/sideways-scan.pdf": pdf([scanned_sideways]),
        "formats/pasted.pdf": pdf([pasted]),
        "formats/pasted.docx": word(f"<w:p><w:r><w:pict>{shape}</w:pict></w:r></w:p>", table_picture()),
        "formats/gateway.docx": word(word_table()),
        "formats/gateway.xlsx": workbook(),
        "formats/gateway.html": html(),
        "formats/gateway.csv": csv(),
    }
    for name, data in files.items():
        (FIXTURES / name).write_bytes(data)


if __name__ == "__main__":
    main()

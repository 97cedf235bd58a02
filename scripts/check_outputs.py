#!/usr/bin/env python3
"""Read rfaudit's output with other people's programs: JUnit with junitparser, SARIF against its schema, and the
HTML page in Chromium. The folder that it audits holds a report whose name and text are markup.
"""

import argparse
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import jsonschema
from junitparser import JUnitXml
from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
MARKUP = "=1+1 <script>alert(1)<script> <img src=x onerror=alert(1)> ::error"


def audit(binary: Path, folder: Path) -> None:
    reports = shutil.copytree(ROOT / "fixtures/reports", folder / "reports")
    wrong = (reports / "earbuds.txt").read_text()
    (reports / f"{MARKUP}\x1b[2J.txt").write_text(wrong.replace("= 0.79", f"= 0.79 ({MARKUP})"))
    (reports / "empty.pdf").touch()
    outputs = [f"--write=out.{extension}" for extension in ("xml", "sarif", "html")]
    subprocess.run([binary, "check", "--exit-zero", "reports", "--output=out.json", *outputs], cwd=folder, check=True)


def check_junit(path: Path, statuses: list[str]) -> None:
    cases = [case for suite in JUnitXml.fromfile(str(path)) for case in suite]
    assert [case.is_passed for case in cases] == [status == "pass" for status in statuses]
    assert any(MARKUP in (case.name or "") for case in cases)


def check_sarif(path: Path, findings: int) -> None:
    # The crate that writes SARIF carries the standard's schema.
    metadata = subprocess.run(["cargo", "metadata", "--format-version=1"], cwd=ROOT, capture_output=True, check=True)
    crate = next(it for it in json.loads(metadata.stdout)["packages"] if it["name"] == "serde-sarif")
    log = json.loads(path.read_text())
    jsonschema.validate(log, json.loads((Path(crate["manifest_path"]).parent / "src/schema.json").read_text()))
    assert len(log["runs"][0]["results"]) == findings


def check_page(page: Page, path: Path, statuses: list[str]) -> None:
    trouble: list[str] = []
    page.on("dialog", lambda dialog: trouble.append(dialog.message))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error.message))
    page.on("request", lambda request: trouble.append(request.url) if request.url.startswith("http") else None)
    page.goto(path.as_uri())
    rows = page.locator("#reports tbody tr:visible")
    expect(rows).to_have_count(len(statuses))
    expect(rows.first).to_have_attribute("data-status", "fail")
    widths = page.eval_on_selector_all("img", "images => images.map(image => image.naturalWidth)")
    assert widths and all(widths), "the findings in PDFs must have pictures"

    page.uncheck("input[value=fail]")
    expect(rows).to_have_count(len(statuses) - statuses.count("fail"))
    page.check("input[value=fail]")
    page.select_option("select", "wrong-figure")
    expect(page.locator("article:visible:not([data-rule=wrong-figure])")).to_have_count(0)
    page.fill("[type=search]", "<script>")
    expect(rows).to_have_count(1)
    expect(page.locator("section:visible h2")).to_contain_text(MARKUP)
    expect(page.locator("section:visible pre:visible").first).to_contain_text(MARKUP)
    assert not trouble, trouble


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=ROOT / "target/debug/rfaudit")
    binary = parser.parse_args().bin.resolve()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        audit(binary, folder)
        reports = json.loads((folder / "out.json").read_text())["reports"]
        statuses = [report["status"] for report in reports]
        check_junit(folder / "out.xml", statuses)
        check_sarif(folder / "out.sarif", sum(len(it["findings"]) for it in reports) + statuses.count("unreadable"))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-quic"])
        check_page(browser.new_page(), folder / "out.html", statuses)
    print(f"JUnit, SARIF and HTML of {len(reports)} reports read back")


if __name__ == "__main__":
    main()

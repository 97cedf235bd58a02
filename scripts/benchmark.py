#!/usr/bin/env python3
"""Time rfaudit beside pdftotext on the PDFs of some folders, and on inputs of growing size.

Prints a Markdown table of medians. Needs Linux, pdftotext and pdfinfo (poppler-utils) and GNU time.
"""

import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COPIES = 5
LINES_PER_PAGE = 40
Command = Sequence[str | Path]


@dataclass
class Row:
    """Two measurements whose ratio has a target."""

    work: str
    first: float
    second: float
    unit: str
    target: float
    at_least: bool = False

    def met(self) -> bool:
        ratio = self.first / self.second
        return ratio >= self.target if self.at_least else ratio <= self.target

    def __str__(self) -> str:
        measured = f"{self.first:.1f} / {self.second:.1f} {self.unit}"
        target = f"{'≥' if self.at_least else '≤'} {self.target:g}{'' if self.met() else ', missed'}"
        return f"| {self.work} | {measured} | {self.first / self.second:.2f} | {target} |"


def milliseconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return (time.perf_counter() - start) * 1000


def peak_mib(command: Command) -> float:
    # Through GNU time, since a process forked from Python starts with Python's own peak.
    run = subprocess.run(["time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return int(run.stderr.split()[-1]) / 1024


def medians(measure: Callable[[Command], float], first: Command, second: Command, runs: int) -> tuple[float, float]:
    """Runs the two in turn, so that a change in the machine's load falls on both. The first pair only warms up."""
    pairs = [(measure(first), measure(second)) for _ in range(runs + 1)][1:]
    return statistics.median(a for a, _ in pairs), statistics.median(b for _, b in pairs)


def exhibit(channels: int) -> list[str]:
    """The lines of a correct exhibit with an aligned table."""
    header = ["Mode", "Frequency (MHz)", "Power (dBm)", "Power (mW)", "Gain (dBi)", "Power density (mW/cm2)"]
    rows = [header]
    for n in range(channels):
        dbm = 10 + n % 97 / 10
        mw = 10 ** (dbm / 10)
        density = mw * 10**0.2 / 5026.548
        rows.append([f"Mode {n // 79 + 1}", f"{2402 + n % 79}", f"{dbm:.1f}", f"{mw:.2f}", "2.0", f"{density:.5f}"])
    table = ["".join(cell.ljust(len(name) + 6) for cell, name in zip(row, header, strict=True)) for row in rows]
    opening = [
        "RF Exposure Evaluation",
        "FCC ID: 2ZRWK-B1",
        "Power density is predicted at a distance of 20 cm, against the MPE limit of 47 CFR 1.1310.",
        "Each power includes tune-up tolerance.",
        "",
    ]
    return [*opening, *table, "", "The device complies with the limit of 1.0 mW/cm2."]


def pdf(pages: int) -> bytes:
    """An exhibit whose table runs over this many pages."""
    lines = exhibit(pages * LINES_PER_PAGE - len(exhibit(0)))
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(pages))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Count {pages} /Kids [{kids}] /MediaBox [0 0 612 792] >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>",
    ]
    for n in range(pages):
        shown = "".join(f"({line}) '\n" for line in lines[n * LINES_PER_PAGE : (n + 1) * LINES_PER_PAGE])
        stream = f"BT /F1 8 Tf 15 TL 40 720 Td\n{shown}ET"
        objects.append(
            f"<< /Type /Page /Parent 2 0 R /Resources << /Font << /F1 3 0 R >> >> /Contents {5 + 2 * n} 0 R >>"
        )
        objects.append(f"<< /Length {len(stream)} >>\nstream\n{stream}\nendstream")
    body, index = "%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        index += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    trailer = f"trailer\n<< /Size {len(objects) + 1} /Root 1 0 R >>\nstartxref\n{len(body)}\n%%EOF\n"
    return (body + index + trailer).encode("ascii")


def printed(*command: str | Path) -> str:
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    return run.stdout.decode(errors="replace")


def typical_two_page(pdfs: list[Path]) -> Path | None:
    """The one of median size among those with two pages."""
    found = [file for file in pdfs if re.search(r"^Pages: +2$", printed("pdfinfo", file), re.MULTILINE)]
    return sorted(found, key=lambda file: file.stat().st_size)[len(found) // 2] if found else None


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    poppler = printed("pdftotext", "-v").splitlines()[0]
    return f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores, Linux; {poppler}."


def build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/rfaudit"


class Bench:
    def __init__(self, binary: Path, scratch: Path, runs: int) -> None:
        self.binary, self.scratch, self.runs = binary, scratch, runs

    def check(self, path: Path, form: str = "jsonl", jobs: int = 2) -> Command:
        flags = ["--no-config", "--exit-zero", "--format", form, "--jobs", str(jobs)]
        return [self.binary, "check", *flags, path]

    def passing(self, name: str, content: bytes) -> Path:
        """Writes a generated exhibit. Timing one that is not audited in full would prove nothing."""
        path = self.scratch / name
        path.write_bytes(content)
        if subprocess.run([self.binary, "check", "--no-config", path], capture_output=True, check=False).returncode:
            sys.exit(f"the generated exhibit {name} does not pass")
        return path

    def archive(self, pdfs: list[Path]) -> Iterator[Row]:
        folder, listing = self.scratch / "archive", self.scratch / "archive.list"
        folder.mkdir()
        copies = [shutil.copy(file, folder / f"{n:06}.pdf") for n, file in enumerate(pdfs * COPIES)]
        listing.write_text("".join(f"{copy}\0" for copy in copies))
        # A file that pdftotext cannot read must not end the run.
        script = 'xargs -0 -a "$0" -P2 -I{} pdftotext -q -layout {} - || true'
        times = medians(milliseconds, self.check(folder), ["sh", "-c", script, listing], self.runs * 5)
        yield Row(f"{len(copies)} PDFs on two cores: rfaudit / pdftotext", *times, "ms", 0.6)
        times = medians(milliseconds, self.check(folder, jobs=1), self.check(folder), self.runs * 5)
        yield Row("The same folder: `--jobs 1` / `--jobs 2`", *times, "ms", 1.7, at_least=True)

    def start_up(self, file: Path | None) -> Iterator[Row]:
        file = file or self.passing("two-pages.pdf", pdf(2))
        times = medians(milliseconds, self.check(file), ["pdftotext", "-q", "-layout", file, "-"], self.runs * 50)
        yield Row("One two-page PDF, whole process: rfaudit / pdftotext", *times, "ms", 1.5)

    def many_reports(self) -> Iterator[Row]:
        text = self.passing("report.txt", "\n".join(exhibit(6)).encode()).read_bytes()
        large, small = self.scratch / "20000", self.scratch / "2000"
        for folder in (large, small):
            folder.mkdir()
            for n in range(int(folder.name)):
                (folder / f"report-{n:05}.txt").write_bytes(text)
        for form in ("csv", "jsonl"):
            pair = self.check(large, form), self.check(small, form)
            work = f"20,000 / 2,000 text reports to `{form}`"
            yield Row(f"{work}: time", *medians(milliseconds, *pair, self.runs), "ms", 11)
            yield Row(f"{work}: peak memory", *medians(peak_mib, *pair, 1), "MiB", 1.5)

    def long_reports(self) -> Iterator[Row]:
        texts = [self.passing(f"{n}.txt", "\n".join(exhibit(n)).encode()) for n in (10_000, 1_000)]
        pdfs = [self.passing(f"{n}.pdf", pdf(n)) for n in (200, 20)]
        for work, (large, small) in [("10,000 / 1,000 channels in one report", texts), ("200 / 20 PDF pages", pdfs)]:
            yield Row(work, *medians(milliseconds, self.check(large), self.check(small), self.runs * 5), "ms", 12)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="searched recursively for PDFs")
    parser.add_argument("--bin", type=Path, help="time this binary, instead of building one")
    parser.add_argument("--runs", type=int, default=3, help="timed runs of the slowest commands; others get more")
    parser.add_argument("--two-page", type=Path, help="the PDF for the start-up row")
    parser.add_argument("--only", choices=["archive", "start-up", "many-reports", "long-reports"], action="append")
    args = parser.parse_args()
    pdfs = sorted(file for folder in args.folders for file in folder.rglob("*") if file.suffix.lower() == ".pdf")
    if not pdfs:
        parser.error("those folders hold no PDF")
    for program in (args.bin or "cargo", "pdftotext", "pdfinfo", "xargs", "time"):
        if not shutil.which(program):
            parser.error(f"{program} is missing")
    binary = args.bin.resolve() if args.bin else build()
    print(f"{machine()}\n\n| Work | Medians | Ratio | Target |\n|---|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(binary, Path(scratch), args.runs)
        parts = {
            "archive": bench.archive(pdfs),
            "start-up": bench.start_up(args.two_page or typical_two_page(pdfs)),
            "many-reports": bench.many_reports(),
            "long-reports": bench.long_reports(),
        }
        for name in args.only or parts:
            for row in parts[name]:
                print(row, flush=True)
                missed |= not row.met()
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

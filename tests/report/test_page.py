"""`riskratio report`, as text and in a browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from certificates.signing import certificate, new_key
from checker import samples, samples_2
from examples import ROOT, dataset
from program import run
from riskratio.certificates.document import dataset_certificate
from riskratio.certificates.store import write_certificate, write_folder
from riskratio.certificates.verification import verify_instance
from riskratio.claims.instances import load_instance
from riskratio.claims.statements import optimum_statements, statement
from riskratio.optima.optimum import optimum
from riskratio.paper.cells import standing

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
KEY = new_key()
TEXT = '</title><img src=x onerror="alert(1)">{{7*7}}\u202e\ud800'
GAMMAS = """format = 1
title = "Gammas"
[[cases]]
each = { d = "range(2, 6)", k = "range(1, d - 1)" }
claims = [{ id = "small", kind = "gamma", d = "d", k = "k", relation = "<", printed = "3/2" }]
"""


def report(folder, *options):
    result = run("report", folder, "--out", folder / "page.html", *options)
    return result.code, (folder / "page.html").read_text("utf-8")


def labels(page):
    return [html.unescape(label) for label in re.findall(r'role="img" aria-label="([^"]*)"', page)]


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """Two instances of the paper under other names, one with a failed claim, a forgery, and hostile text."""
    folder = tmp_path_factory.mktemp("mixed")
    (folder / "g.toml").write_text(GAMMAS)
    paths = [
        ROOT / "instances/r-counterexample.toml",
        ROOT / "instances/threshold-family.toml",
        folder / "g.toml",
    ]
    files = {f"{i}.json": verify_instance(load_instance(path)).certificate for i, path in enumerate(paths)}
    hostile = json.loads(certificate(holds=False))
    hostile["title"] = hostile["cases"][0]["label"] = TEXT
    hostile["cases"][0]["claims"][0] |= dict.fromkeys(
        ("id", "where", "quantity", "printed", "computed"), TEXT
    )
    files |= {"forged.json": certificate("123/457", "1/3"), "text&.json": json.dumps(hostile).encode()}
    write_folder(folder, files | {"gone.json": certificate()}, KEY)
    (folder / "gone.json").unlink()
    (folder / "allowed_signers").write_text(f"<script>alert(1)</script> {KEY.public}\n")
    return report(folder)


def test_pictures_follow_from_the_statements(mixed):
    found = "\n".join(labels(mixed[1]))
    assert "Positive circuits: {0, 1, 2}, {1, 4, 6}, {2, 5, 7}, {3, 4, 5}" in found
    for size, threshold in (
        (1, "0.2219, threshold 1/5"),
        (2, "0.4439, threshold 1/3"),
        (3, "1.11, threshold 1"),
    ):
        assert re.search(f"{size} anchors?: [0-9]+ sets, least cost ≈ {threshold}", found)
    assert "Anchor costs against ε; ε ≈ 0.2287" in found
    assert mixed[1].count("<polyline") >= 2 and "<title>height 1</title>" in mixed[1]
    cells = re.findall(r'<td class="(proved|claimed|conjectured)"', mixed[1])
    assert len(cells) == 15 and cells[-5:] == [standing(6, n).status for n in range(7, 12)]


def test_failures_open_the_page(mixed):
    code, page = mixed
    opening = page[: page.index('id="not-covered"')]
    assert code == 1 and "<title>FAILED" in opening and "<h1>✗ FAILED" in opening
    assert all(name in opening for name in ("small[d=6, k=1]", "forged.json", "gone.json"))
    assert "<mn>457</mn>" not in page


def test_a_users_own_certificate(tmp_path):
    data = dataset([[1, 0, 3], [-1, 0, -1], [0, 1, 3], [0, -1, -1]] * 11)
    statements = [s for n in (1, 3) for s in optimum_statements(data, optimum(data, n))]
    statements = [s | {"name": f"s{i}"} for i, s in enumerate(statements)]
    write_certificate(tmp_path / "mine.json", dataset_certificate("Mine", data, statements), KEY)
    few = dataset([[1, 1], [-1, 1]] * 5)
    write_certificate(
        tmp_path / "few.json", dataset_certificate("", few, [statement(few, "circuits", "c")]), KEY
    )
    (tmp_path / "trusted").write_text(f"me {KEY.public}\n")
    code, page = report(tmp_path)
    assert code == 0 and "Every statement holds" in page and "unknown signer" in page
    assert "good signature" not in page and "The certificate holds all 44" in page
    assert labels(page)[0].count("{") == 25 and "d = 2, n = 3: 3/2" in labels(page)[1]
    assert report(tmp_path) == (code, page)
    assert "good signature</span> by me" in report(tmp_path, "--allowed-signers", tmp_path / "trusted")[1]
    assert "name the page" in run("report", tmp_path, "--out", tmp_path / "mine.json").err


PROBE = """
function probe(frame) {
  const page = frame.contentDocument, all = (query) => [...page.querySelectorAll(query)];
  const failed = all("tr.failed").map((row) => row.checkVisibility());
  const verdict = page.querySelector("h1").getBoundingClientRect().bottom;
  all("details").forEach((details) => (details.open = true));
  const [top, bottom] = [...page.querySelector("mfrac").children].map((part) => part.getBoundingClientRect());
  document.getElementById("result").textContent = JSON.stringify({
    failed, verdict,
    stacked: top.bottom <= bottom.top,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    active: all("script, img, iframe, object, [src], [onerror]").length,
    brokenLinks: all("a").filter((a) => !page.getElementById(a.getAttribute("href").slice(1))).length,
    headings: all("h2").map((heading) => heading.textContent),
  });
}
"""


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
@pytest.mark.slow
def test_on_a_phone_sized_screen(mixed, tmp_path):
    frame = (
        f'<iframe width="360" height="640" onload="probe(this)" srcdoc="{html.escape(mixed[1])}"></iframe>'
    )
    outer = f'<!DOCTYPE html><meta charset="utf-8"><script>{PROBE}</script><pre id="result"></pre>{frame}'
    (tmp_path / "probe.html").write_text(outer, "utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += [
        "--disable-background-networking",
        "--disable-component-update",
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [CHROMIUM, *flags, "--dump-dom", (tmp_path / "probe.html").as_uri()]
    dumped = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, check=True).stdout
    found = json.loads(html.unescape(re.search('<pre id="result">(.*?)</pre>', dumped)[1]))
    assert found["failed"] == [True] * 3 and found["verdict"] < 640 and found["stacked"]
    assert (found["overflow"], found["active"], found["brokenLinks"]) == (0, 0, 0)
    assert '</title><img src=x onerror="alert(1)">{{7*7}}\\u202e\\ud800' in found["headings"]


PIECES = """format = 1
title = "In pieces"
[[cases]]
parameter = { name = "c", above = 0 }
data = { construction = "cross-polytope", d = 2, c = "c" }
claims = [{ id = "capped", kind = "optimum", budget = 3, printed = "1 + min([c^2, 1])/2" }]
[[cases]]
data = { rows = [["2^(1/3)", 1], [1, -1]] }
claims = [{ id = "cube", kind = "loss", relation = "<", printed = 1 }]
"""
UNDECIDED = """format = 1
title = "An inequality in symbols"
symbols = ["a", "b"]
claims = [{ id = "means", quantity = "a^2 + b^2", relation = ">=", printed = "2*a*b" }]
"""


def page_of(text, folder):
    (folder / "instance.toml").write_text(text)
    run("verify", folder / "instance.toml", "--out", folder / "out")
    return report(folder / "out")


def test_pieces_are_plotted_and_a_field_is_explained(tmp_path):
    code, page = page_of(PIECES, tmp_path)
    assert code == 0 and "Risk ratio against c; c = 1" in labels(page)
    assert page.count("<polyline") == 2 and "<title>c = 1: 3/2</title>" in page
    assert "proved on 3 pieces" in page and "≈ 1.25992" in page


def test_an_undecided_claim_is_never_called_failed(tmp_path):
    code, page = page_of(UNDECIDED, tmp_path)
    assert code == 1 and "<title>Not proved" in page and "only equalities are decided" in page
    assert "FAILED" not in page + run("audit", tmp_path / "out").out
    false = page_of(UNDECIDED.replace("}]", '}, { id = "no", quantity = "a", printed = "b" }]'), tmp_path)[1]
    assert "<title>FAILED" in false and "undecided, which does not mean false" in false


def test_a_copied_certificate_holds_and_is_unsigned(tmp_path):
    shutil.copy(ROOT / "certificates/d22.json", tmp_path)
    for source in tmp_path, tmp_path / "d22.json":
        result = run("report", source, "--out", tmp_path / "page.html")
        page = (tmp_path / "page.html").read_text("utf-8")
        assert result.code == 1 and "<h1>The mathematics holds. It is unsigned.</h1>" in page
        assert "FAILED" not in page


@pytest.mark.slow
def test_the_papers_page_opens_with_its_theorems(tmp_path):
    assert run("report", ROOT / "certificates", "--out", tmp_path / "page.html").code == 0
    page = (tmp_path / "page.html").read_text("utf-8")
    opening = page[: page.index('id="not-covered"')]
    assert opening.count('class="badge machine-proved"') == 11 and 'href="#s-thm:fw45"' in opening
    assert "Coq did not run just now" in opening and "Language models wrote" in opening
    assert '<a href="#s-prop:B7" class="route-paper">' in page and "Upper bounds on F" not in page
    assert "Coq proved the statements under 1451 of 1451 claims" in page
    statuses = [standing(d, d + k).status for d in range(1, 9) for k in range(d + 1)]
    assert re.findall(r'<td class="(proved|claimed|conjectured)"', opening) == statuses
    assert set(re.findall(r'href="#([^"]*)"', page)) <= set(re.findall(r' id="([^"]*)"', page))


def test_each_rule_of_the_format_can_be_shown(tmp_path):
    files = {f"one-{i}.json": samples.encode(samples.sample(name)) for i, name in enumerate(samples.NAMES)}
    for i, name in enumerate(samples_2.NAMES):
        files[f"two-{i}.json"] = samples.encode(samples_2.sample(name), 2)
    write_folder(tmp_path, files, KEY)
    code, page = report(tmp_path)
    assert code == 0 and page.count('<section class="instance" id="c') == len(files)


def test_a_failed_claim_in_a_field_may_hold_any_value(tmp_path):
    deep = json.loads("[" * 400 + "]" * 400)
    claim = samples.claim("theta", "=", "1") | {"computed": deep, "holds": False}
    write_folder(tmp_path, {"c.json": samples.encode(samples.case(claim, field=samples_2.CUBE_ROOT), 2)}, KEY)
    code, page = report(tmp_path)
    assert code == 1 and "the file marks 1 claim(s) as failed" in page


def test_a_parameter_named_pi_has_its_curve(tmp_path):
    text = """format = 1
title = "A share"
parameter = { name = "pi", above = 0, below = 1 }
names = { square = "pi^2" }
claims = [{ id = "small", quantity = "square", relation = "<", printed = 1 }]
"""
    code, page = page_of(text, tmp_path)
    assert code == 0 and "Values against π" in labels(page)

"""Each kind of page in a real browser."""

import shutil
from base64 import b64decode
from contextlib import contextmanager

import pytest
from commands import gom, gom_json
from report.html.helpers import NAMES, csv_rows

from gomcli import load_run
from gomcli.report.terminal.comparison import FIGURE_LABELS
from gomcli.report.terminal.words import TERM_LABELS, usd

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no Chromium on PATH")

OFFLINE = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
OFFLINE += ["--disable-background-networking", "--disable-component-update"]
PHONE_PX = 390


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a report, and at the end checks that it raised no error and asked for nothing but itself."""

    @contextmanager
    def open_report(*folders, width_px=1280):
        out, faults, requests = tmp_path / "report.html", [], []
        assert gom("report", *folders, "--out", out).exit_code == 0
        page = browser.new_page(viewport={"width": width_px, "height": 800}, timezone_id="Asia/Tokyo")
        page.set_default_timeout(300_000)
        page.on(
            "console", lambda message: message.type in ("error", "warning") and faults.append(message.text)
        )
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(out.as_uri())
        page.wait_for_selector('body[aria-busy="false"]')
        assert page.locator(".plot.js-plotly-plot").count() == page.locator(".chart").count() > 0
        assert page.evaluate("document.documentElement.scrollWidth") <= width_px
        yield page
        page.close()
        assert faults == []
        assert [url for url in requests if not url.startswith(("blob:", "data:"))] == [out.as_uri()]

    return open_report


def chart(page, title):
    return page.locator(".chart").filter(has=page.get_by_role("heading", name=title, exact=True))


def cells(table):
    return table.locator("tbody tr").evaluate_all(
        "rows => rows.map(r => [...r.cells].map(c => c.textContent))"
    )


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return download.value


def test_a_comparison_shows_the_figures_of_gom_compare(opened, study_run):
    runs = [*(study_run(case) for case in (1, 2, 3, 4)), study_run(2, 30)]
    figures = {figure["name"]: figure for figure in gom_json("compare", *runs)["figures"]}
    assert len(figures) == 5
    with opened(*runs) as page:
        table = page.locator(".table", has_text="Figures for the period of the runs")
        assert {row[0]: row[2:] for row in cells(table)} == {
            FIGURE_LABELS[name]: [
                *map(
                    usd, (figure["total_usd"], figure["interval"]["low_usd"], figure["interval"]["high_usd"])
                ),
                figure["interval"]["kind"],
                usd(figure["cash_usd"]),
                usd(figure["usd_per_mwh"], 2),
            ]
            for name, figure in figures.items()
        }
        file = downloaded(page, table.get_by_text("Download CSV"))
        assert file.suggested_filename.endswith("-synthetic.csv")
        totals_usd = {row["name"]: float(row["total_usd"]) for row in csv_rows(file.path().read_bytes())}
        assert totals_usd == {name: figure["total_usd"] for name, figure in figures.items()}

        costs = chart(page, "Costs by term")
        costs.locator("select").select_option(index=1)
        view, reserve_cost = costs.locator(".view:visible"), figures["reserve_cost"]
        terms = dict(cells(view))
        assert all(
            terms[TERM_LABELS[term]] == usd(value_usd)
            for term, value_usd in reserve_cost["terms_usd"].items()
        )
        bars_usd = view.locator(".plot").evaluate("plot => plot.calcdata[0].map(bar => bar.v)")
        assert bars_usd[-1] in [pytest.approx(reserve_cost["total_usd"] / scale) for scale in (1, 1000)]


def test_names_stay_text_in_a_runs_page_charts_and_downloads(opened, study_run):
    with opened(study_run(4), width_px=PHONE_PX) as page:
        assert page.title().startswith(NAMES["system"])
        assert page.locator(".map strong").all_text_contents() == [NAMES["upper"], NAMES["lower"]]
        dispatch = chart(page, "Dispatch hour by hour")
        assert NAMES["lower"] in dispatch.locator(".legend span").all_text_contents()
        dispatch.locator(".plot").evaluate("plot => Plotly.Fx.hover(plot, {xval: Date.UTC(2027, 0, 5, 18)})")
        label = " ".join(dispatch.locator(".hoverlayer text").all_text_contents())
        assert NAMES["upper"] in label and NAMES["lower"] in label and "5 Jan 2027 18:00" in label
        assert page.locator("img, .plot a, .eyebrow i").count() == 0

        links = page.locator("a.download").evaluate_all("links => links.map(link => link.href)")
        rows = [row for link in links for row in csv_rows(b64decode(link.partition(",")[2]))]
        texts = {text for row in rows for text in (*row, *row.values())}
        assert {"'" + NAMES["lower"], f"'{NAMES['market']} (MWh)", "'" + NAMES["year"]} <= texts
        assert not [text for text in texts if text.startswith(("=", "+", "@"))]


def test_a_run_agrees_with_gom_compare_and_can_be_paged_thinned_saved_and_printed(opened, week):
    with opened(week[2]) as page:
        objective = usd(load_run(week[1]).objective_usd + gom_json("compare", *week)["pump_benefit_usd"])
        assert dict(cells(chart(page, "The objective by term")))["Objective"] == objective
        dispatch = chart(page, "Dispatch hour by hour")
        plot = dispatch.locator(".plot")
        for button in ("Day", "Later"):
            dispatch.locator(".pager").get_by_text(button).click()
        assert plot.evaluate("plot => plot.layout.xaxis.range") == ["2027-05-29T00:00", "2027-05-30T00:00"]
        dispatch.get_by_role("button", name="Wind", exact=True).click()
        assert plot.evaluate("plot => plot.data.filter(t => t.visible === false).map(t => t.name)") == [
            "Wind"
        ]
        plot.hover()
        picture = downloaded(page, dispatch.locator('[data-title="Save as a picture"]'))
        assert picture.path().read_bytes().startswith(b"\x89PNG")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert set(
            page.locator(".plot.js-plotly-plot").evaluate_all("all => all.map(p => p.layout.width)")
        ) == {680}


def test_a_sweep_shows_the_benefits_of_gom_compare(opened, year_sweep, year_runs):
    with opened(year_sweep, width_px=PHONE_PX) as page:
        shown = {row[0]: row[1] for row in cells(chart(page, "Benefit against size"))}
    compared = gom_json("compare", *year_runs.values())["figures"]
    assert shown == {f"{figure['setting']['pump_mw']:g}": usd(figure["total_usd"]) for figure in compared}


def test_a_study_shows_the_costs_of_gom_compare(opened, study, study_run):
    cost = gom_json("compare", *(study_run(case) for case in (1, 2, 3, 4)))["integration_cost_usd_per_mwh"]
    with opened(study, width_px=PHONE_PX) as page:
        assert cells(chart(page, "Integration cost against wind"))[1][:2] == ["20", usd(cost, 2)]
        ticks = chart(page, "The benefit's split").locator(".xtick text").all_text_contents()
        assert ticks == [f"10% {NAMES['year']}", f"20% {NAMES['year']}"]
        # Every other choice of every chart draws too.
        page.evaluate(
            "document.querySelectorAll('.view').forEach(view => { view.hidden = false; draw(view); })"
        )

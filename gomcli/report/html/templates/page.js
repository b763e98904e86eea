"use strict";

const PRINT_WIDTH_PX = 680; // fits both A4 and Letter
const DAY_MS = 86400000;
const visibleViews = () => [...document.querySelectorAll(".view:not([hidden])")];
const plotOf = (view) => view.querySelector(".plot");
// The plots' times are the system's clock, which must not pass through the reader's time zone.
const toMs = (text) => Date.parse(text.replace(" ", "T") + (text.length > 10 ? "Z" : ""));
const toText = (ms) => new Date(ms).toISOString().slice(0, 16);

function draw(view) {
  const plot = plotOf(view);
  if (plot.data) return;
  const { x, data, layout } = JSON.parse(view.querySelector("script").textContent);
  for (const trace of data) trace.x ??= x;
  // On a touch screen, a drag across a chart must scroll the page.
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  const save = { name: "Save as a picture", icon: Plotly.Icons.camera, click: () => savePicture(view) };
  const zoom = layout.xaxis.fixedrange ? [] : ["zoom2d", "pan2d", "resetScale2d"];
  Plotly.newPlot(plot, data, { ...layout, width: plot.clientWidth }, {
    displaylogo: false, modeBarButtons: [[...zoom, save]], showTips: false, typesetMath: false,
  });
  if (view.querySelector(".pager")) {
    plot.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((key) => key.startsWith("xaxis"))) fitLowerPanel(plot);
    });
    fitLowerPanel(plot);
  }
}

// One spike in the year would flatten the prices of every other week.
function fitLowerPanel(plot) {
  const [from, to] = plot.layout.xaxis.range.map(toMs);
  const inView = plot.data[0].x.map(toMs).map((ms) => ms > from - DAY_MS / 24 && ms <= to);
  const values = plot.data.filter((trace) => trace.yaxis === "y2")
    .flatMap((trace) => trace.y.filter((value, index) => inView[index] && value !== null));
  if (!values.length) return;
  const low = values.reduce((a, b) => Math.min(a, b), 0);
  const high = values.reduce((a, b) => Math.max(a, b), 0) || (low ? 0 : 1);
  const margin = 0.06 * (high - low);
  Plotly.relayout(plot, { "yaxis2.range": [low - margin, high + margin] });
}

function turnPage(plot, { move, days }) {
  const [first, last] = [plot.data[0].x[0], plot.data[0].x.at(-1)].map(toMs);
  const [from, to] = plot.layout.xaxis.range.map(toMs);
  const span = Math.min(days ? days * DAY_MS : to - from, last - first);
  const start = Math.max(first, Math.min(from + (move ?? 0) * span, last - span));
  Plotly.relayout(plot, { "xaxis.range": [toText(start), toText(start + span)] });
}

// A picture leaves the page, so it takes its title, its legend and any warning along.
function savePicture(view) {
  const plot = plotOf(view);
  const names = [view.closest("figure").querySelector("h3"), view.querySelector(".view-name")];
  const synthetic = "synthetic" in document.body.dataset ? " (synthetic data)" : "";
  const title = names.filter(Boolean).map((element) => element.textContent).join(", ") + synthetic;
  const text = title.replace(/[&<>{]/g, (character) => `&#${character.charCodeAt(0)};`);
  const listed = [...view.querySelectorAll(".legend button")].map((key) => JSON.parse(key.dataset.traces).at(-1));
  const data = plot.data.map((trace, index) => ({ ...trace, showlegend: listed.includes(index) }));
  const margin = { l: 20, r: 20, t: 50, b: 20 };
  const layout = { ...plot.layout, title: { text, x: 0.02 }, showlegend: true, margin };
  const filename = title.toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
  Plotly.downloadImage({ data, layout }, { filename, width: 1000, height: plot.layout.height + 80, scale: 2 });
}

function fit(view, width) {
  draw(view);
  if (plotOf(view).layout.width !== width) Plotly.relayout(plotOf(view), { width });
}

const fitToScreen = (view) => fit(view, plotOf(view).clientWidth);

document.addEventListener("change", ({ target }) => {
  const views = target.closest("figure").querySelectorAll(".view");
  views.forEach((view, index) => (view.hidden = index !== target.selectedIndex));
  fitToScreen(views[target.selectedIndex]);
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest(".legend button, .pager button");
  if (!button) return;
  const view = button.closest(".view");
  draw(view);
  if (!button.dataset.traces) return turnPage(plotOf(view), button.dataset);
  const visible = button.getAttribute("aria-pressed") === "false";
  button.setAttribute("aria-pressed", visible);
  Plotly.restyle(plotOf(view), { visible }, JSON.parse(button.dataset.traces));
});

let printing = false;
let folded = [];
let resizeTimer;
addEventListener("beforeprint", () => {
  printing = true;
  folded = [...document.querySelectorAll("details.table:not([open])")];
  for (const table of folded) table.open = true;
  for (const view of visibleViews()) fit(view, PRINT_WIDTH_PX);
});
addEventListener("afterprint", () => {
  printing = false;
  for (const table of folded) table.open = false;
  fitAll();
});
addEventListener("resize", () => {
  clearTimeout(resizeTimer);
  resizeTimer = setTimeout(fitAll, 150);
});

// One chart at a time, so that the page can be read and scrolled meanwhile.
async function fitAll() {
  document.body.setAttribute("aria-busy", true);
  for (const view of visibleViews()) {
    await new Promise((resolve) => setTimeout(resolve));
    if (!printing && !view.hidden) fitToScreen(view);
  }
  document.body.setAttribute("aria-busy", false);
}

fitAll();

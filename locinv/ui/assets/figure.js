// Draws a Plotly figure, and updates it in place each time Streamlit sends a new one.

const ANSWER_MILLISECONDS = 800; // the longest that charts wait for the answer to a moved slider
const DOUBLE_CLICK_MILLISECONDS = 300;

// The home page that `locinv` serves has begun to load it already.
function loadPlotly(url) {
  if (window.Plotly) return window.Plotly;
  const script =
    document.querySelector("script#plotly") ??
    document.head.appendChild(
      Object.assign(document.createElement("script"), { id: "plotly", src: url }),
    );
  return new Promise((resolve, reject) => {
    script.addEventListener("load", () => resolve(window.Plotly));
    script.addEventListener("error", (error) => {
      script.remove(); // so that the next figure tries again
      reject(error);
    });
  });
}

// Charts take turns, and each shows before the next is drawn. The map does not wait for the rest.
function request(chart) {
  const queue = (window.locinvCharts ??= { waiting: new Set(), busy: false });
  queue.waiting.add(chart);
  if (!queue.busy) takeTurns(queue);
}

async function takeTurns(queue) {
  queue.busy = true;
  while (queue.waiting.size) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const waiting = [...queue.waiting];
    const chart = waiting.find((one) => one.given.name === "map") ?? waiting[0];
    queue.waiting.delete(chart);
    await draw(chart).catch(reportError);
  }
  queue.busy = false;
}

// Not the chart's own colour, which may still be in transition from the other theme.
function inkOf(chart) {
  const style = getComputedStyle(chart);
  return style.getPropertyValue("--st-text-color").trim() || style.color;
}

function backgroundOf(element) {
  for (let at = element; at; at = at.parentElement) {
    const colour = getComputedStyle(at).backgroundColor;
    if (colour.startsWith("rgb(")) return colour; // the first opaque one
  }
  return "white";
}

async function draw(chart) {
  const Plotly = await loadPlotly(chart.given.plotly);
  if (!chart.isConnected || !chart.clientWidth) return;
  // A resting chart leaves the browser to the user: see `restsUntil` below.
  clearTimeout(chart.timer);
  const rest = (chart.restsUntil ?? 0) - performance.now();
  if (rest > 0) return void (chart.timer = setTimeout(request, rest, chart));

  if (chart.held) return; // a lasso is being drawn, and letting go asks again

  const { spec, ink, paper, clickable, picks, lasso } = chart.given;
  const themed = spec
    .replaceAll(ink, inkOf(chart))
    .replaceAll(paper, backgroundOf(chart));
  const size = { width: chart.clientWidth, height: chart.clientHeight };
  const wanted = JSON.stringify([size, lasso]) + themed;
  chart.dataset.run = chart.given.run; // what it shows, for those who time it
  if (wanted === chart.drawn) return;
  const warm = chart.drawn !== undefined; // the first drawing is always slow
  chart.drawn = wanted;

  const started = performance.now();
  const { data, layout } = JSON.parse(themed);
  const isMap = layout.dragmode === "pan";
  const picking = picks && {
    hoverdistance: 6,
    dragmode: lasso ? "lasso" : "pan",
    selectionrevision: started, // an old lasso is not kept, as the zoom is
  };
  // Plotly never brings back a label that was once empty, so a blank one is a space.
  for (const trace of data) trace.text = trace.meta?.labels?.map((text) => text || " ") ?? trace.text;
  await Plotly.react(chart, data, { ...layout, ...size, ...picking }, {
    displaylogo: false,
    showTips: false,
    doubleClick: "reset",
    modeBarButtons: [
      isMap ? ["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"] : ["toImage"],
    ],
    toImageButtonOptions: { filename: chart.given.name, scale: 2 },
  });
  // After a slow drawing the chart rests as long again, so that the page can answer clicks.
  if (warm) chart.restsUntil = 2 * performance.now() - started;
  arrangeLabels(chart);
  if (chart.listening) return;
  chart.listening = true;
  chart.on("plotly_relayout", () => arrangeLabels(chart));
  if (clickable || picks) listen(chart);
  if (picks) listenBetweenMarks(chart);
}

// Only the browser knows the size of the map and its zoom. Later traces' labels come first.
function arrangeLabels(chart) {
  const labels = [...chart.querySelectorAll(".scatterlayer .trace")].reverse().flatMap((group) => {
    const { order = [], gap } = group.__data__[0].trace.meta ?? {};
    const points = new Map([...group.querySelectorAll(".textpoint")].map((p) => [p.__data__.i, p]));
    return order
      .filter((i) => points.has(i))
      .map((i) => ({ label: points.get(i), gap }));
  });
  if (!labels.length) return;
  for (const { label } of labels) label.firstChild.style.translate = "";
  const boxes = labels.map(({ label }) => insideFrame(chart, label));
  const shown = [...chart.querySelectorAll(".legend")].map((key) => key.getBoundingClientRect());
  for (const [n, { label, gap }] of labels.entries()) {
    const a = boxes[n];
    label.firstChild.style.translate = a.shift ? `${a.shift}px` : "";
    const [x, y] = [gap + 2, gap - 3]; // a line of text has some room above and below
    const covers = (b) =>
      a.left < b.right + x && b.left < a.right + x && a.top < b.bottom + y && b.top < a.bottom + y;
    const hidden = shown.some(covers);
    label.style.visibility = hidden ? "hidden" : "";
    if (!hidden) shown.push(a);
  }
}

// A label's box, shifted sideways if the edge of the map would cut it off its visible mark.
function insideFrame(chart, label) {
  const { left, right, top, bottom } = label.getBoundingClientRect();
  const { xaxis } = chart._fullLayout;
  const from = chart.getBoundingClientRect().left + xaxis._offset;
  const mark = xaxis.c2p(label.__data__.x);
  const cut = Math.max(from + 2 - left, 0) - Math.max(right + 2 - from - xaxis._length, 0);
  const shift = mark >= 0 && mark <= xaxis._length ? cut : 0;
  return { left: left + shift, right: right + shift, top, bottom, shift };
}

// Plotly picks the smallest mark under the pointer, even a customer that an open DC covers.
function openDcAt(chart, { clientX: x, clientY: y }) {
  const group = [...chart.querySelectorAll(".scatterlayer .trace")].find(
    (one) => one.__data__[0].trace.name === "Open DCs",
  );
  const mark = [...(group?.querySelectorAll(".point") ?? [])].findLast((one) => {
    const box = one.getBoundingClientRect();
    return box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
  });
  return mark && { name: mark.__data__.data, layer: "Open DCs" };
}

function listen(chart) {
  const target = (event) => event.points?.[0]?.customdata;
  chart.on("plotly_click", (event) => {
    const name = target(event);
    if (name == null) return;
    chart.markClickedAt = performance.now();
    if (!chart.given.picks) return chart.report(name);
    chart.report(openDcAt(chart, event.event) ?? { name, layer: event.points[0].data.name });
  });
  chart.on("plotly_hover", (event) => chart.classList.toggle("li-link", target(event) != null));
  chart.on("plotly_unhover", () => chart.classList.remove("li-link"));
}

// A click on an empty spot, and the outline of a lasso.
function listenBetweenMarks(chart) {
  let waiting; // for a second click, which resets the zoom instead
  chart.addEventListener("click", (event) => {
    clearTimeout(waiting);
    const onMark = performance.now() - (chart.markClickedAt ?? -Infinity) < DOUBLE_CLICK_MILLISECONDS;
    if (onMark || chart.given.lasso || !event.target.matches(".nsewdrag")) return;
    if (performance.now() - (chart.resetAt ?? -Infinity) < DOUBLE_CLICK_MILLISECONDS) return;
    const { xaxis, yaxis } = chart._fullLayout;
    const { left, top } = event.target.getBoundingClientRect();
    const point = [xaxis.p2d(event.clientX - left), yaxis.p2d(event.clientY - top)];
    waiting = setTimeout(() => chart.report({ point }), DOUBLE_CLICK_MILLISECONDS);
  });
  chart.on("plotly_doubleclick", () => {
    clearTimeout(waiting);
    chart.resetAt = performance.now();
  });
  chart.addEventListener("pointerdown", () => {
    chart.held = chart.given.lasso;
    const release = () => setTimeout(() => ((chart.held = false), request(chart)));
    if (chart.held) addEventListener("pointerup", release, { once: true });
  });
  chart.on("plotly_selected", (event) => {
    const { x, y } = event?.lassoPoints ?? {};
    if (!x) return;
    chart.report({ outline: x.map((_, i) => [x[i], y[i]]) });
    // The page marks what was picked, so Plotly's own outline and fading go.
    setTimeout(() => window.Plotly.update(chart, { selectedpoints: null }, { selections: [] }));
  });
}

// A moved control is about to outdate what the charts were given, so that is not worth drawing.
function restAll(event) {
  if (!event.target.closest?.('[data-testid="stSlider"]')) return;
  for (const chart of document.querySelectorAll(".li-chart")) {
    chart.restsUntil = performance.now() + ANSWER_MILLISECONDS;
  }
}

function create(parent) {
  window.locinvRest ??= restAll; // one listener, however often this script is loaded
  for (const type of ["keydown", "pointerup"]) addEventListener(type, window.locinvRest, true);
  const chart = parent.appendChild(document.createElement("div"));
  chart.className = "li-chart";
  const observer = new ResizeObserver(() => {
    if (chart.isConnected) return request(chart);
    observer.disconnect();
    window.Plotly?.purge(chart);
  });
  observer.observe(chart);
  // The style sheet gives the text colour a transition, which is how a change of theme is heard.
  chart.addEventListener("transitionend", (event) => event.target === chart && request(chart));
  return chart;
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (!data.spec) return void loadPlotly(data.plotly);
  const chart = parentElement.querySelector(".li-chart") ?? create(parentElement);
  chart.dataset.name = data.name;
  chart.style.setProperty("--li-height", `${data.height}px`);
  if (data.run !== chart.given?.run) chart.restsUntil = 0; // the whole page has been worked out anew
  chart.given = data;
  chart.report = (value) => setTriggerValue("clicked", value);
  request(chart);
}

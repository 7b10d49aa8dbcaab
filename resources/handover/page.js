// The page: which option, floor and map are on show, and the words around the canvas.

const REACH_PX = 22, SETTLED_MS = 120, CLOSE_PX_PER_M = 22;
const byId = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];
const signed = (value) => String(value).replace("-", "−");

// Text is only ever appended as text, so that no name can become markup.
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function legendParts(map) {
  const steps = map.colours.slice(0, map.edges.length + 1).map((rgb, n) => {
    const text = map.names.length ? map.names[n] : n ? map.edgeLabels[n - 1] : "";
    const step = element("div", n === map.threshold ? "threshold" : "", element("span", map.names.length ? "" : "edge", text));
    step.style.background = rgbText(rgb);
    return step;
  });
  const marks = map.marks.flatMap(([name, rgb]) => {
    const swatch = element("span", "mark");
    swatch.style.background = rgbText(rgb);
    return [" ", swatch, name];
  });
  const need = map.need && !map.names.length ? ` · ${map.edgeLabels[map.threshold - 1]}: ${map.need}` : "";
  return [
    element("p", "", element("b", "", map.title), need, ...marks),
    map.kind === "best-server" ? "" : element("div", "steps", ...steps),
    element("p", "faint", map.caption),
  ];
}

function readoutText({ grid, map, cells, everyMarker }, atM) {
  const cell = cellAt(grid, atM);
  if (cell < 0) return "Beyond the map";
  const value = cells.values[cell];
  if (map.kind === "measured") return isNaN(value) ? "Not measured" : `${signed(Math.round(value))} dBm measured nearby`;
  if (cells.server[cell] < 0) return `No signal at ${map.band}`;
  const isSaidAnyway = ["signal", "throughput", "best-server"].includes(map.kind);
  const own = map.kind === "requirement" ? map.names[value] : `${map.name} ${signed(Math.round(value))} ${map.unit}`;
  const mbps = cells.throughput[cell], server = shortened(everyMarker[cells.server[cell]].name, 30);
  return [
    ...(isSaidAnyway || isNaN(value) ? [] : [own.trim()]),
    `${signed(Math.round(cells.signal[cell]))} dBm from ${server}`,
    `${mbps < 10 ? Math.floor(2 * mbps) / 2 : Math.round(mbps)} Mbit/s`,
  ].join(" · ");
}

class Page {
  view = new View();
  scene = null;
  isFitted = true;
  requests = 0;
  frame = 0;
  settling = 0;

  constructor(data, model) {
    Object.assign(this, { data, model, canvas: byId("canvas") });
    const centred = (factor) => this.move(...Array(2).fill(this.view.sizePx.map((px) => px / 2)), factor);
    for (const id of ["option", "floor", "map"]) byId(id).onchange = () => this.show();
    for (const each of all("nav button")) each.onclick = () => this.openTab(each.dataset.tab);
    for (const each of all(".show")) each.onclick = () => this.goTo(+each.parentNode.dataset.point);
    byId("zoom-in").onclick = () => centred(ZOOM_STEP);
    byId("zoom-out").onclick = () => centred(1 / ZOOM_STEP);
    byId("fit").onclick = () => this.refresh((this.isFitted = true));
    byId("close").onclick = () => this.choose(null);
    addEventListener("keydown", (event) => event.key === "Escape" && this.choose(null));
    for (const name of ["pointerdown", "wheel"]) {
      document.querySelector("main").addEventListener(name, () => byId("stage").classList.add("learnt"), { passive: true });
    }
    new ResizeObserver(() => this.refresh()).observe(this.canvas);
    followGestures(this.canvas, {
      move: (...how) => this.move(...how),
      tap: (atPx) => this.tap(atPx),
      read: (atPx) => this.read(this.view.toM(atPx)),
      isOnProbe: (atPx) => this.scene.probeM && distance(atPx, this.view.toPx(this.scene.probeM)) < 1.5 * REACH_PX,
    });
  }

  openTab(name) {
    for (const each of all("nav button")) {
      each.ariaCurrent = each.dataset.tab === name ? "page" : null;
      byId(`tab-${each.dataset.tab}`).hidden = each.dataset.tab !== name;
    }
    byId("floor").hidden = name !== "map" || this.model.floors.length < 2;
    byId("map").hidden = name !== "map";
  }

  // The view and the place being read stay, so that options, floors and maps can be compared there.
  async show() {
    const request = ++this.requests, number = byId("option").selectedIndex, index = byId("floor").selectedIndex;
    const option = this.model.options[number], floor = this.model.floors[index], { grid, regionM, cabinets, maps } = option.floors[index];
    const wanted = byId("map").value;
    const map = maps.find((each) => each.id === wanted) ?? maps.find((each) => each.kind === wanted.split(" ")[0]) ?? maps[0];
    byId("map").replaceChildren(...maps.map((each) => new Option(`${each.name} · ${each.band}`, each.id, false, each === map)));
    for (const each of all("[data-option]")) each.hidden = +each.dataset.option !== number;
    this.canvas.ariaBusy = "true";
    const [cells, drawing] = await Promise.all([unpackedCells(this.data.arrays, map), this.drawingOf(index)]);
    if (request !== this.requests) return;
    const { probeM, chosen } = this.scene ?? {}, markers = option.markers.filter((each) => each.floor === index);
    this.scene = { floor, grid, regionM, cabinets, map, cells, drawing, markers, everyMarker: option.markers, unit: this.model.unit };
    this.scene.tiles = [mapTile(this.view, this.scene, true), null];
    this.isFitted ||= cellAt(grid, this.view.centreM) < 0;
    byId("legend").replaceChildren(...legendParts(map));
    this.read(probeM);
    this.choose(markers.includes(chosen) ? chosen : null);
    this.refresh();
  }

  async drawingOf(index) {
    if (!this.data.drawings[index]) return null;
    if (this.scene?.floor === this.model.floors[index]) return this.scene.drawing;
    const image = Object.assign(new Image(), { src: this.data.drawings[index] });
    await new Promise((done) => (image.onload = image.onerror = done));
    return image.width ? image : null;
  }

  async goTo(number) {
    const marker = this.model.options[byId("option").selectedIndex].markers[number];
    byId("floor").selectedIndex = marker.floor;
    this.openTab("map");
    await this.show();
    this.isFitted = false;
    Object.assign(this.view, { centreM: marker.atM, pxPerM: Math.max(this.view.pxPerM, CLOSE_PX_PER_M) });
    this.read(null);
    this.choose(marker);
    this.refresh();
  }

  choose(marker) {
    const number = this.scene.everyMarker.indexOf((this.scene.chosen = marker));
    const sheet = document.querySelector(`[data-option]:not([hidden]) [data-point="${number}"]`);
    byId("drawer-sheet").replaceChildren(sheet ? sheet.cloneNode(true) : "");
    byId("drawer").hidden = !sheet;
    this.repaint();
  }

  tap(atPx) {
    const away = (marker) => distance(atPx, this.view.toPx(marker.atM));
    const [nearest] = this.scene.markers.filter((each) => away(each) < REACH_PX).sort((a, b) => away(a) - away(b));
    this.read(nearest ? null : this.view.toM(atPx));
    this.choose(nearest ?? null);
  }

  read(atM) {
    const hint = matchMedia("(hover: hover)").matches
      ? "Point at a place for its signal. Click an access point for its sheet."
      : "Tap a place for its signal, or an access point for its sheet.";
    this.scene.probeM = atM;
    Object.assign(byId("readout"), { textContent: atM ? readoutText(this.scene, atM) : hint, className: atM ? "" : "hint" });
    this.repaint();
  }

  move(fromPx, toPx, factor) {
    this.isFitted = false;
    this.view.move(fromPx, toPx, factor, this.scene.floor.boundsM);
    this.sharpenSoon();
  }

  // After the canvas has changed its size, or the floor on it.
  refresh() {
    const { canvas, view, scene } = this;
    if (!scene || !canvas.clientWidth) return;
    view.sizePx = [canvas.clientWidth, canvas.clientHeight];
    if (this.isFitted) view.fit(scene.floor.boundsM);
    if (scene.chosen && view.toPx(scene.chosen.atM).some((px, n) => px < REACH_PX || px > view.sizePx[n] - REACH_PX)) {
      view.centreM = scene.chosen.atM;
    }
    this.sharpenSoon();
  }

  sharpenSoon() {
    this.canvas.ariaBusy = "true";
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      this.scene.tiles[1] = mapTile(this.view, this.scene, false);
      this.paint();
      this.canvas.ariaBusy = "false";
    }, SETTLED_MS);
    this.repaint();
  }

  repaint() {
    this.frame ||= requestAnimationFrame(() => ((this.frame = 0), this.paint()));
  }

  paint() {
    const { canvas, view } = this, [width, height] = view.sizePx.map((px) => Math.round(px * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.imageSmoothingQuality = "high";
    paintFloor(pen, view, this.scene);
  }
}

// If the browser is too old for any of this, the page stays a plain document.
async function start() {
  const data = JSON.parse(byId("data").textContent);
  const page = new Page(data, JSON.parse(new TextDecoder().decode(await inflated(data.model))));
  await page.show();
  page.openTab("map");
  document.documentElement.classList.add("live");
}

start();

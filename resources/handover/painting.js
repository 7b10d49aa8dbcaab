// One floor on the canvas: the map, the drawing, walls, names and access points.

const INK = "#1c2129", ACCENT = "#1664d9", TAPE = "#0b9444", SILENT = "#8a919c";
const MOST_MAP_PIXELS = 1.5e6;
const rgbText = (rgb) => `rgb(${rgb})`;

class View {
  centreM = [0, 0];
  pxPerM = 1;
  sizePx = [1, 1];

  toPx([xM, yM]) {
    const [width, height] = this.sizePx;
    return [width / 2 + (xM - this.centreM[0]) * this.pxPerM, height / 2 - (yM - this.centreM[1]) * this.pxPerM];
  }

  toM([x, y]) {
    const [width, height] = this.sizePx;
    return [this.centreM[0] + (x - width / 2) / this.pxPerM, this.centreM[1] - (y - height / 2) / this.pxPerM];
  }

  // Left, top, width and height.
  boxPx([westM, southM, eastM, northM]) {
    return [...this.toPx([westM, northM]), (eastM - westM) * this.pxPerM, (northM - southM) * this.pxPerM];
  }

  fitting([westM, southM, eastM, northM]) {
    const [width, height] = this.sizePx;
    return Math.min(Math.max(width - 24, 10) / (eastM - westM), Math.max(height - 48, 10) / (northM - southM));
  }

  fit(boundsM) {
    this.centreM = [(boundsM[0] + boundsM[2]) / 2, (boundsM[1] + boundsM[3]) / 2];
    this.pxPerM = this.fitting(boundsM);
  }

  // What lay at `fromPx` comes to lie at `toPx`, this many times larger. The floor cannot be lost from sight.
  move(fromPx, toPx, factor, boundsM) {
    const heldM = this.toM(fromPx), wholePxPerM = this.fitting(boundsM);
    this.pxPerM = within(this.pxPerM * factor, wholePxPerM / 2, Math.max(300, wholePxPerM));
    const nowM = this.toM(toPx);
    this.centreM = this.centreM.map((eachM, n) => within(eachM + heldM[n] - nowM[n], boundsM[n], boundsM[n + 2]));
  }
}

// The part of the map that is in view, or else all of it, which stands in while the view moves.
function mapTile(view, { grid, map, cells }, isWhole) {
  const seenM = [...view.toM([0, view.sizePx[1]]), ...view.toM([view.sizePx[0], 0])];
  const boundsM = grid.boundsM.map((eachM, n) => (isWhole ? eachM : (n < 2 ? Math.max : Math.min)(eachM, seenM[n])));
  const sizeM = [boundsM[2] - boundsM[0], boundsM[3] - boundsM[1]];
  if (Math.min(...sizeM) <= 0) return null;
  const mostPxPerM = Math.sqrt((isWhole ? MOST_MAP_PIXELS / 5 : MOST_MAP_PIXELS) / (sizeM[0] * sizeM[1]));
  const pxPerM = isWhole ? mostPxPerM : Math.min(view.pxPerM * devicePixelRatio, mostPxPerM);
  const [width, height] = sizeM.map((eachM) => within(Math.ceil(eachM * pxPerM), 1, 4096));
  return { boundsM, canvas: colouredCells(grid, map, cells, boundsM, width, height) };
}

function paintFloor(pen, view, scene) {
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, ...view.sizePx);
  for (const tile of scene.tiles) if (tile) pen.drawImage(tile.canvas, ...view.boxPx(tile.boundsM));
  if (scene.regionM.length) paintVeil(pen, view, scene.regionM);
  if (scene.drawing) {
    pen.globalCompositeOperation = "multiply";
    pen.drawImage(scene.drawing, ...view.boxPx(scene.floor.boundsM));
    pen.globalCompositeOperation = "source-over";
  }
  for (const batch of scene.floor.walls) paintWalls(pen, view, batch);
  for (const [xM, yM, rgb] of scene.map.dots) paintDot(pen, view.toPx([xM, yM]), 5, rgbText(rgb), SILENT);
  if (scene.chosen) paintTapes(pen, view, scene.chosen);
  const taken = paintMarkers(pen, view, [...scene.markers, ...scene.cabinets], scene.chosen);
  paintNames(pen, view, scene.floor.labels, taken);
  if (scene.probeM) paintProbe(pen, view.toPx(scene.probeM));
  paintScaleBar(pen, view, scene.unit);
}

function stroke(pen, colour, widthPx, ...runs) {
  pen.beginPath();
  for (const run of runs) run.forEach((point, n) => (n ? pen.lineTo(...point) : pen.moveTo(...point)));
  Object.assign(pen, { strokeStyle: colour, lineWidth: widthPx });
  pen.stroke();
}

// The map is faint where coverage does not count.
function paintVeil(pen, view, ringsM) {
  pen.beginPath();
  pen.rect(0, 0, ...view.sizePx);
  for (const ring of ringsM) ring.forEach((atM, n) => (n ? pen.lineTo(...view.toPx(atM)) : pen.moveTo(...view.toPx(atM))));
  pen.fillStyle = "#ffffffb3";
  pen.fill("evenodd");
}

function paintWalls(pen, view, { colour, thicknessM, isWall, isLow, endsM }) {
  const widthPx = Math.max(thicknessM * view.pxPerM, isWall ? 1 : 1.5);
  pen.save();
  Object.assign(pen, { strokeStyle: colour, lineWidth: widthPx, lineCap: isWall && !isLow ? "square" : "butt" });
  pen.setLineDash(isLow ? [2.5 * widthPx, widthPx] : []);
  pen.beginPath();
  for (let n = 0; n < endsM.length; n += 4) {
    pen.moveTo(...view.toPx([endsM[n], endsM[n + 1]]));
    pen.lineTo(...view.toPx([endsM[n + 2], endsM[n + 3]]));
  }
  pen.stroke();
  pen.restore();
}

function paintDot(pen, [x, y], radiusPx, fill, edge) {
  pen.beginPath();
  pen.arc(x, y, radiusPx, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: fill, strokeStyle: edge, lineWidth: 1.5 });
  pen.fill();
  pen.stroke();
}

function paintTapes(pen, view, { atM, tapesM, crossM }) {
  const lines = tapesM.map((wallM) => [view.toPx(atM), view.toPx(wallM)]);
  if (crossM) {
    const [x, y] = view.toPx(crossM);
    lines.push([[x - 9, y], [x + 9, y]], [[x, y - 9], [x, y + 9]]);
  }
  stroke(pen, "#fff", 5, ...lines);
  stroke(pen, TAPE, 2.5, ...lines);
}

// Returns the boxes that they and their labels take up.
function paintMarkers(pen, view, markers, chosen) {
  const shown = markers.map((marker) => [marker, view.toPx(marker.atM)]).filter(([, at]) => isInView(view, at));
  const radiusPx = within(0.7 * view.pxPerM, shown.length > 25 ? 4 : 8, 11);
  const taken = shown.map(([, [x, y]]) => [x - radiusPx, y - radiusPx, 2 * radiusPx, 2 * radiusPx]);
  for (const [marker, at] of shown) {
    if (marker.isCabinet) paintCabinet(pen, at, Math.max(radiusPx, 7));
    else paintMarker(pen, marker, at, radiusPx, marker === chosen);
  }
  Object.assign(pen, { font: "600 12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  for (const [marker, [x, y]] of shown) {
    const text = shortened(marker.label, 20), width = pen.measureText(text).width + 8, away = radiusPx + 2;
    const corners = [[x - width / 2, y + away], [x - width / 2, y - away - 16], [x + away, y - 8], [x - away - width, y - 8]];
    const box = freeBox(view, corners.map((corner) => [...corner, width, 16]), taken);
    if (!box) continue;
    pen.fillStyle = "#fff";
    pen.fillRect(...box);
    pen.fillStyle = INK;
    pen.fillText(text, box[0] + width / 2, box[1] + 8.5);
  }
  return taken;
}

function paintMarker(pen, { isOn, beamDeg }, [x, y], radiusPx, isChosen) {
  const fill = isChosen ? ACCENT : isOn ? INK : SILENT, size = radiusPx / 9;
  if (beamDeg) {
    const [first, last] = [-0.5, 0.5].map((side) => ((beamDeg[0] + side * beamDeg[1] - 90) * Math.PI) / 180);
    pen.beginPath();
    pen.moveTo(x, y);
    pen.arc(x, y, 34 * size, first, last);
    pen.fillStyle = `${fill}55`;
    pen.fill();
  }
  if (isChosen) paintDot(pen, [x, y], radiusPx + 4, "#fff", ACCENT);
  paintDot(pen, [x, y], radiusPx, fill, "#fff");
  for (const each of radiusPx > 5 ? [1, 4.2, 7.6] : []) {
    pen.beginPath();
    pen.arc(x, y + 3.8 * size, each * size, -0.73 * Math.PI, -0.27 * Math.PI);
    pen.stroke();
  }
}

function paintCabinet(pen, [x, y], radiusPx) {
  pen.fillStyle = "#5b3fa8";
  pen.fillRect(x - radiusPx + 1, y - radiusPx, 2 * radiusPx - 2, 2 * radiusPx);
  const shelves = [-0.45, 0, 0.45].map((down) => [-0.45, 0.45].map((right) => [x + right * radiusPx, y + down * radiusPx]));
  stroke(pen, "#fff", 1.5, ...shelves);
}

// A name that would overlap another waits for a closer zoom.
function paintNames(pen, view, labels, taken) {
  const sizePx = Math.min(Math.max(0.55 * view.pxPerM, 40 / Math.max(labels.length, 4)), 13);
  if (sizePx < 8) return;
  Object.assign(pen, { font: `${sizePx}px system-ui, sans-serif`, fillStyle: INK });
  for (const [xM, yM, name] of labels) {
    const [x, y] = view.toPx([xM, yM]);
    if (!isInView(view, [x, y])) continue;
    const text = shortened(name, 24), width = pen.measureText(text).width;
    const box = freeBox(view, [0, -2, 2].map((lines) => [x - width / 2, y + (lines - 0.5) * sizePx, width, sizePx]), taken);
    if (box) pen.fillText(text, x, box[1] + sizePx / 2);
  }
}

const isInView = (view, at) => at.every((each, n) => each > -30 && each < view.sizePx[n] + 30);
const shortened = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);

// The first that is in view and clear of those taken, which it then joins.
function freeBox(view, boxes, taken) {
  const overlap = (a, b) => [0, 1].every((n) => a[n] < b[n] + b[n + 2] && b[n] < a[n] + a[n + 2]);
  const fits = (box) => [0, 1].every((n) => box[n] >= 0 && box[n] + box[n + 2] <= view.sizePx[n]);
  const free = boxes.find((box) => fits(box) && !taken.some((other) => overlap(box, other)));
  if (free) taken.push(free);
  return free;
}

function paintProbe(pen, [x, y]) {
  const arms = [[1, 0], [-1, 0], [0, 1], [0, -1]].map(([dx, dy]) => [5, 16].map((px) => [x + dx * px, y + dy * px]));
  stroke(pen, "#fff", 5, ...arms);
  stroke(pen, INK, 2, ...arms);
}

function paintScaleBar(pen, view, unit) {
  const most = 110 / view.pxPerM / unit.metres, power = 10 ** Math.floor(Math.log10(most));
  const length = power * [5, 2, 1].find((step) => step * power <= most * 1.0001);
  const left = 14, right = left + length * unit.metres * view.pxPerM, y = view.sizePx[1] - 14;
  pen.fillStyle = "#ffffffd9";
  pen.fillRect(left - 6, y - 21, right - left + 12, 27);
  stroke(pen, INK, 1.3, [[left, y - 5], [left, y], [right, y], [right, y - 5]]);
  Object.assign(pen, { font: "12px system-ui, sans-serif", fillStyle: INK });
  pen.fillText(`${+length.toPrecision(1)} ${unit.name}`, (left + right) / 2, y - 10);
}

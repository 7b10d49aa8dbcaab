"use strict";
// The maps' grids: unpacking them, reading one place, and colouring them.

const NO_VALUE = -32768;

async function inflated(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
}

async function unpackedArray(texts, { array, step }) {
  const whole = new Int16Array(await inflated(texts[array]));
  for (let cell = 1; cell < whole.length; cell++) whole[cell] += whole[cell - 1];
  return Float32Array.from(whole, (value) => (value === NO_VALUE ? NaN : value * step));
}

async function unpackedCells(texts, map) {
  const names = ["steps", "values", "signal", "server", "throughput"];
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await unpackedArray(texts, map[name])])));
}

const within = (value, least, most) => Math.min(Math.max(value, least), most);

// The nearest cell, or -1 beyond the map.
function cellAt(grid, [xM, yM]) {
  const [westM, southM, eastM, northM] = grid.boundsM;
  if (xM < westM || xM > eastM || yM < southM || yM > northM) return -1;
  const column = within(Math.round((xM - grid.firstM[0]) / grid.cellM), 0, grid.columns - 1);
  return within(Math.round((yM - grid.firstM[1]) / grid.cellM), 0, grid.rows - 1) * grid.columns + column;
}

// A canvas of this many pixels over the bounds. Its steps of colour meet along smooth lines, as in Planner itself.
function colouredCells(grid, map, { steps, values }, [westM, southM, eastM, northM], width, height) {
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const colours = new Uint32Array(Uint8Array.from(map.colours.flatMap((rgb) => [...rgb, 255])).buffer);
  const among = (placeM, axis, count) => within((placeM - grid.firstM[axis]) / grid.cellM, 0, count - 1);
  const columns = Float64Array.from({ length: width }, (_, x) =>
    among(westM + ((x + 0.5) * (eastM - westM)) / width, 0, grid.columns),
  );
  for (let y = 0; y < height; y++) {
    const row = among(northM - ((y + 0.5) * (northM - southM)) / height, 1, grid.rows);
    const low = Math.floor(row) * grid.columns, high = Math.ceil(row) * grid.columns, up = row % 1;
    for (let x = 0; x < width; x++) {
      const left = Math.floor(columns[x]), right = Math.ceil(columns[x]), across = columns[x] - left;
      let step = steps[low + left];
      if (step !== steps[low + right] || step !== steps[high + left] || step !== steps[high + right]) {
        const corners = [low + left, low + right, high + left, high + right];
        const weights = [(1 - up) * (1 - across), (1 - up) * across, up * (1 - across), up * across];
        step = stepBetween(corners, weights, steps, values, map.edges);
      }
      pixels[y * width + x] = colours[step];
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

function stepBetween(corners, weights, steps, values, edges) {
  const found = corners.map((cell) => steps[cell]);
  const least = Math.min(...found), most = Math.max(...found);
  if (most === least + 1 && most <= edges.length) {
    return corners.reduce((sum, cell, n) => sum + weights[n] * values[cell], 0) >= edges[least] ? most : least;
  }
  // A jump, as at a wall: the nearer side wins, with no colours in between.
  const votes = found.map((step) => weights.reduce((sum, weight, n) => sum + (found[n] === step ? weight : 0), 0));
  return found[votes.indexOf(Math.max(...votes))];
}

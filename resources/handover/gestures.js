// Fingers, the mouse and keys on the canvas, as moves of the view, taps, and a place to read.

const TAP_PX = 8, HOLD_MS = 350, KEY_PX = 60, ZOOM_STEP = 1.6;
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

// One finger pans, unless it starts on the cross-hair or rests first: then it reads the signal as it slides.
function followGestures(canvas, { move, tap, read, isOnProbe }) {
  const down = new Map();
  let mode = "", startPx = null, holding = 0;
  const at = (event) => [event.offsetX, event.offsetY];
  const middle = () => [0, 1].map((n) => [...down.values()].reduce((sum, each) => sum + each[n], 0) / down.size);
  const spread = () => (down.size > 1 ? Math.max(distance(...down.values()), 1) : 1);

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    down.set(event.pointerId, (startPx = at(event)));
    mode = down.size > 1 ? "moving" : "tapping";
    clearTimeout(holding);
    if (mode === "tapping" && event.pointerType !== "mouse") {
      holding = setTimeout(() => mode === "tapping" && ((mode = "reading"), read(startPx)), HOLD_MS);
    }
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!down.has(event.pointerId)) return read(at(event));
    if (mode === "tapping" && distance(at(event), startPx) < TAP_PX) return;
    if (mode === "tapping") mode = event.pointerType !== "mouse" && isOnProbe(startPx) ? "reading" : "moving";
    const [fromPx, before] = [middle(), spread()];
    down.set(event.pointerId, at(event));
    if (mode === "reading") read(at(event));
    else move(fromPx, middle(), spread() / before);
  });
  for (const name of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(name, (event) => {
      clearTimeout(holding);
      if (down.delete(event.pointerId) && mode === "tapping" && name === "pointerup") tap(at(event));
    });
  }
  canvas.addEventListener("contextmenu", (event) => mode === "reading" && event.preventDefault());
  const zoomByWheel = (event) => {
    event.preventDefault();
    move(at(event), at(event), Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002)));
  };
  canvas.addEventListener("wheel", zoomByWheel, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    const centre = [canvas.clientWidth / 2, canvas.clientHeight / 2];
    const way = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[event.key];
    if ((!way && !factor) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move(centre, centre.map((each, n) => each + KEY_PX * (way ? way[n] : 0)), factor || 1);
  });
}

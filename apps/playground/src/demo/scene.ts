import { element } from "../dom.js";
import { CUT, type Position } from "./problem.js";

/** The drawing's units in one unit of u or v. */
const SCALE = 100;
/** Keeps the target's handle inside the drawing. */
const MARGIN = 10;
const KEY_STEP = 0.05;
const KEYS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const scene = element<SVGSVGElement>("scene");
const handle = element<SVGGElement>("target");

function coordinates({ u, v }: Position): string {
  return `${SCALE * u},${-SCALE * v}`;
}

export function drawSolutionSet(): void {
  const far = -Math.sqrt(1 - CUT ** 2);
  const [corner, left, bottom] = [
    { u: CUT, v: CUT },
    { u: far, v: CUT },
    { u: CUT, v: far },
  ].map(coordinates);
  element("solution-set").setAttribute("d", `M${corner}L${left}A${SCALE},${SCALE} 0 0 0 ${bottom}Z`);
}

export function drawMarker(id: string, position: Position): void {
  element(id).setAttribute("transform", `translate(${coordinates(position)})`);
  element(id).removeAttribute("visibility");
}

export function drawLine(id: string, positions: readonly Position[]): void {
  element(id).setAttribute("points", positions.map(coordinates).join(" "));
}

/** Reports where mouse, touch and arrow keys move the target, beginning with `start`. */
export function followTarget(start: Position, onMove: (target: Position) => void): void {
  let target = start;
  const move = (x: number, y: number): void => {
    const box = scene.viewBox.baseVal;
    target = { u: clamp(x, box.x, box.width) / SCALE, v: -clamp(y, box.y, box.height) / SCALE };
    onMove(target);
  };
  const point = (event: MouseEvent): void => {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      scene.getScreenCTM()?.inverse(),
    );
    move(x, y);
  };

  scene.addEventListener("pointerdown", (event) => {
    // A finger drags only the handle. Elsewhere it scrolls the page, or taps.
    const isScroll = event.pointerType === "touch" && !handle.contains(event.target as Node);
    if (event.button !== 0 || isScroll) return;
    scene.setPointerCapture(event.pointerId);
    point(event);
  });
  scene.addEventListener("pointermove", (event) => {
    if (scene.hasPointerCapture(event.pointerId)) point(event);
  });
  // Browsers ignore touch-action on the shapes inside a drawing.
  handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  scene.addEventListener("click", (event) => {
    point(event);
    // After the press, whose own effect is to take the focus away.
    handle.focus({ preventScroll: true });
  });
  handle.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const [du, dv] = KEYS[event.key].map((sign) => sign * KEY_STEP * (event.shiftKey ? 5 : 1));
    move(SCALE * (target.u + du), -SCALE * (target.v + dv));
  });
  onMove(start);
}

function clamp(value: number, start: number, length: number): number {
  return Math.min(Math.max(value, start + MARGIN), start + length - MARGIN);
}

import { element, setText } from "../dom.js";
import { assignRoles, onChosen, onDropped, type Roles } from "./files.js";
import { InputBox } from "./input-box.js";
import type { MatrixJob } from "./protocol.js";
import { addNote, cancel, run } from "./run.js";
import { kingsProblem, PLAN_TARGET, planProblem } from "./samples.js";

const targetBox = new InputBox("goal");
const matrixBox = new InputBox("matrix");
const relax = element<HTMLInputElement>("relax");
const matrixForm = element<HTMLFormElement>("correlation");
/** It stays, as the target does, so that either can change while the other is kept. */
let problem: File | undefined;

export function startWorkbench(): void {
  onChosen("file", (files) => open(files, assignRoles(files)));
  onChosen("goal-file", (files) => open(files, { target: files[0] }));
  onChosen("matrix-file", (files) => open(files, { matrix: files[0] }));
  onDropped((files, place) => {
    if (element("goal-box").contains(place)) open(files, { target: files[0] });
    else if (element("matrix-box").contains(place)) open(files, { matrix: files[0] });
    else open(files, assignRoles(files));
  });

  const onClick = (id: string, action: () => void): void => element(id).addEventListener("click", action);
  const trySample = (file: File, target: string): void => {
    targetBox.value = target;
    open([], { problem: file });
  };
  onClick("sample", () => trySample(kingsProblem(), ""));
  onClick("sample-plan", () => trySample(planProblem(), PLAN_TARGET));
  onClick("cancel", cancel);
  onClick("relax-now", () => {
    relax.checked = true;
    solve();
  });

  document.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.target === matrixForm) repair();
    else if (problem) solve();
    else element("file").click();
  });
}

function open(files: readonly File[], roles: Roles): void {
  if (roles.target) targetBox.value = roles.target;
  if (roles.problem) {
    problem = roles.problem;
    setText("problem-name", problem.name);
  }
  if (roles.matrix) {
    matrixBox.value = roles.matrix;
    repair();
    if (problem) addNote(`${roles.matrix.name} is read as a matrix. If it is a target, use “Load a target”.`);
  } else solve();

  const unused = files.filter((file) => !Object.values(roles).includes(file)).map(({ name }) => name);
  if (unused.length === 0) return;
  addNote(
    `Not opened: ${unused.join(", ")}. The page takes one problem and its target, or one matrix, at a time.`,
  );
  element("run").hidden = false;
}

function solve(): void {
  if (!problem) return;
  const given = targetBox.value;
  const target = typeof given === "string" && given.trim() === "" ? undefined : given;
  run(problem.name, { kind: "problem", file: problem, target, relax: relax.checked });
  if (target) addNote(`Target: ${typeof target === "string" ? "as typed" : target.name}.`);
}

function repair(): void {
  const matrix = matrixBox.value;
  const holds = (new FormData(matrixForm).get("holds") || undefined) as MatrixJob["holds"];
  run(typeof matrix === "string" ? "Your matrix" : matrix.name, { kind: "matrix", matrix, holds });
}

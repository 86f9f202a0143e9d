import { element } from "../dom.js";
import { kingsProblem } from "./kings.js";
import { run } from "./run.js";

export function startWorkbench(): void {
  const solveFile = (file: File | undefined): void => file && run(file.name, { kind: "problem", file });

  const chooser = element<HTMLInputElement>("file");
  chooser.addEventListener("change", () => {
    solveFile(chooser.files?.[0]);
    // Choosing the same file again would otherwise be no change.
    chooser.value = "";
  });
  element("sample").addEventListener("click", () => solveFile(kingsProblem()));
  acceptDrops(solveFile);

  element("correlation").addEventListener("submit", (event) => {
    event.preventDefault();
    const text = element<HTMLTextAreaElement>("matrix").value;
    run("Nearest correlation matrix", { kind: "correlation", text });
  });
}

/** The whole page takes a drop, because the browser would leave it for a file that missed the box. */
function acceptDrops(onFile: (file: File | undefined) => void): void {
  const highlight = (on: boolean): boolean => document.body.classList.toggle("dragging", on);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  document.addEventListener("dragleave", () => highlight(false));
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(false);
    onFile(event.dataTransfer.files[0]);
  });
}

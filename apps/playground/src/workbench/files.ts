import { element } from "../dom.js";

/** What each of the files that came together is for. */
export interface Roles {
  readonly problem?: File;
  readonly target?: File;
  readonly matrix?: File;
}

const isTable = ({ name }: File): boolean => /\.[ct]sv(\.gz)?$/i.test(name);
const isPoint = ({ name }: File): boolean => /\.(sol|target)(\.json)?(\.gz)?$/i.test(name);
const isJson = ({ name }: File): boolean => /\.json(\.gz)?$/i.test(name);

/** A table is a target beside a problem, and a matrix alone. Its content cannot tell: a row of numbers may start SDPA. */
export function assignRoles(files: readonly File[]): Roles {
  const candidates = files.filter((file) => !isTable(file) && !isPoint(file));
  const problem = candidates.find((file) => !isJson(file)) ?? candidates[0];
  if (!problem) {
    const matrix = files.find(isTable);
    return matrix ? { matrix } : { target: files[0] };
  }
  const target = files.find((file) => isTable(file) || isPoint(file) || (isJson(file) && !isJson(problem)));
  return { problem, target };
}

export function onChosen(id: string, onFiles: (files: File[]) => void): void {
  const chooser = element<HTMLInputElement>(id);
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) onFiles([...chooser.files]);
    // Choosing the same file again would otherwise be no change.
    chooser.value = "";
  });
}

/** The whole page takes a drop, because the browser would leave it for a file that missed the box. */
export function onDropped(onFiles: (files: File[], place: Node) => void): void {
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
    onFiles([...event.dataTransfer.files], event.target as Node);
  });
}

import { basename, dirname } from "node:path";
import { ID_LENGTH, memoized, realFolder } from "./identity.js";

/** Of each file's name within a solution's name, which file systems limit to 255 bytes. */
const STEM_LENGTH = 40;
const NAME = new RegExp(`^(.*)-[0-9a-f]{${ID_LENGTH}}\\.[a-z]+$`, "s");

export function solutionName(
  file: string,
  target: string | undefined,
  id: string,
  extension: string,
): string {
  const name = `${[file, target].flatMap((path) => (path ? stemOf(path) : [])).join("-")}-${id}.${extension}`;
  // The extension may come from another machine.
  if (!/^[a-z]+$/.test(extension)) throw new Error(`a worker chose the name ${JSON.stringify(name)}`);
  return name;
}

/** Tells the files that this same batch has written to `folder`, in a run that may have been cut short. */
export function ownSolutions(folder: string, files: string[], targets?: string[]): (path: string) => boolean {
  const real = memoized(realFolder);
  const fileStems = new Set(files.map(stemOf));
  const targetStems = targets && new Set(targets.map(stemOf));
  return (path) => {
    const stems = NAME.exec(basename(path))?.[1];
    if (stems === undefined || real(dirname(path)) !== real(folder)) return false;
    if (!targetStems) return fileStems.has(stems);
    return [...stems.matchAll(/-/g)].some(
      ({ index }) => fileStems.has(stems.slice(0, index)) && targetStems.has(stems.slice(index + 1)),
    );
  };
}

function stemOf(path: string): string {
  return basename(path).split(".")[0].slice(0, STEM_LENGTH);
}

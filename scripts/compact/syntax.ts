import ts from "typescript";

/** Replaces the text from `start` up to `end`. */
export type Edit = readonly [start: number, end: number, text: string];

export function replaced(node: ts.Node, text: string): Edit {
  return [node.getStart(), node.end, text];
}

/** The nodes below `root` that pass the test. */
export function find<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(root, visit);
  return found;
}

/** Whether the identifier is what its parent declares or selects, as opposed to a variable that is read or written. */
export function isName(node: ts.Identifier): boolean {
  const { name, propertyName } = node.parent as { name?: ts.Node; propertyName?: ts.Node };
  return name === node || propertyName === node;
}

import ts from "typescript";
import { type Edit, find } from "./syntax.js";

/** Turns `const [a, b] = [x, y]` into `const a = x, b = y`, which also spares the interpreter an iterator. */
export function splitTuples(file: ts.SourceFile): Edit[] {
  return find(file, ts.isVariableDeclaration).flatMap((declaration) => {
    const { name, initializer } = declaration;
    if (!ts.isArrayBindingPattern(name) || !initializer || !ts.isArrayLiteralExpression(initializer))
      return [];
    const names = name.elements.map((element) => element.getText());
    const values = initializer.elements;
    const isPlain =
      names.length === values.length &&
      names.every((text) => /^\w+$/.test(text)) &&
      !values.some((value) => ts.isSpreadElement(value) || ts.isOmittedExpression(value));
    if (!isPlain || names.length === 0) return [];
    const gaps = values.map(
      (value, k): Edit =>
        k === 0
          ? [declaration.getStart(), value.getStart(), `${names[k]} = `]
          : [values[k - 1].end, value.getStart(), `, ${names[k]} = `],
    );
    return [...gaps, [values[values.length - 1].end, declaration.end, ""] as const];
  });
}

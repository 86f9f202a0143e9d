import ts from "typescript";
import { type Edit, find, isName, replaced } from "./syntax.js";

const ARITHMETIC = /^[-\d._e*/ ]+$/;

/** Puts a module's named numbers where it uses them. */
export function inlineConstants(file: ts.SourceFile): Edit[] {
  const identifiers = find(file, ts.isIdentifier);
  return file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList: list }) => (list.flags & ts.NodeFlags.Const ? list.declarations : []))
    .flatMap(({ name, initializer }) => {
      const value = initializer?.getText() ?? "";
      if (!ts.isIdentifier(name) || !ARITHMETIC.test(value) || !/\d/.test(value)) return [];
      const uses = identifiers.filter((node) => node !== name && node.text === name.text);
      // Any other declaration of the name might shadow it.
      if (uses.some((node) => isName(node) || ts.isTypeQueryNode(node.parent))) return [];
      return uses.map((node) => replaced(node, `(${value})`));
    });
}

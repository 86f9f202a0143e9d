import ts from "typescript";
import { type Edit, find, isName, replaced } from "./syntax.js";

const LETTERS = "etnriaoscludfpmhgvybx";

/** Gives private members short names. A subclass keeps its names, so that none meets one of its base. */
export function shortenPrivateNames(file: ts.SourceFile): Edit[] {
  return find(file, ts.isClassDeclaration)
    .filter(
      ({ heritageClauses }) => !heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword),
    )
    .flatMap((owner) => {
      const members = owner.members
        .flatMap((member): readonly ts.NamedDeclaration[] =>
          ts.isConstructorDeclaration(member) ? member.parameters : [member],
        )
        .filter((member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private);
      const names = new Set(members.flatMap(({ name }) => (name && ts.isIdentifier(name) ? name.text : [])));
      return [...names].flatMap((name, k) => {
        const declarations = members.filter((member) => member.name?.getText() === name);
        return renamed(owner, declarations, name, `_${LETTERS[k] ?? k}`);
      });
    });
}

/** No edits if the class takes this name from anything but `this`, which might be another of its instances. */
function renamed(
  owner: ts.ClassDeclaration,
  declarations: ts.NamedDeclaration[],
  name: string,
  short: string,
): Edit[] {
  if (find(owner, ts.isStringLiteralLike).some(({ text }) => text === name)) return [];
  // A parameter property is also a variable of the constructor.
  const scope = declarations.find(ts.isParameter)?.parent;
  const edits: Edit[] = [];
  for (const node of find(owner, ts.isIdentifier).filter(({ text }) => text === name)) {
    const { parent } = node;
    const variable = scope && ts.findAncestor(node, (outer) => outer === scope) ? short : name;
    const isKey = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === node;
    if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
      if (!isInstance(parent.expression, owner)) return [];
      edits.push(replaced(node, short));
    } else if (isKey && ts.isObjectBindingPattern(parent.parent)) {
      const holder = parent.parent.parent;
      if (!ts.isVariableDeclaration(holder) || !isInstance(holder.initializer, owner)) return [];
      edits.push(replaced(node, parent.propertyName ? short : `${short}: ${variable}`));
    } else if (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent)) {
      if (isAssignedTo(parent.parent)) return [];
      if (ts.isShorthandPropertyAssignment(parent)) edits.push(replaced(node, `${name}: ${variable}`));
      else if (parent.name !== node) edits.push(replaced(node, variable));
    } else if (declarations.some((declaration) => declaration.name === node))
      edits.push(replaced(node, short));
    else if (!isName(node)) edits.push(replaced(node, variable));
    // The constructor declares the name a second time.
    else if (variable === short) return [];
  }
  return edits;
}

/** Whether the expression is `this`, and means an instance of `owner`. */
function isInstance(node: ts.Node | undefined, owner: ts.Node): boolean {
  if (node?.kind !== ts.SyntaxKind.ThisKeyword) return false;
  const binder = ts.findAncestor(
    node,
    (outer) => ts.isClassElement(outer) || (ts.isFunctionLike(outer) && !ts.isArrowFunction(outer)),
  );
  return binder?.parent === owner;
}

/** Whether an object literal may be a pattern, as in `({ a } = this)`. */
function isAssignedTo(literal: ts.Node): boolean {
  const isTarget = (node: ts.Node): boolean =>
    ts.isExpression(node) &&
    ts.isBinaryExpression(node.parent) &&
    node.parent.left === node &&
    node.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return ts.findAncestor(literal, isTarget) !== undefined;
}

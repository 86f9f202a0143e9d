import ts from "typescript";

export interface Description {
  /** Markdown that says what each export, and each of its own members, does. */
  readonly text: string;
  readonly undocumented: string[];
}

/** Reads the doc comments of these entry points, through their re-exports. */
export function describeExports(files: string[]): (file: string) => Description {
  const program = ts.createProgram(files, {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
  });
  const checker = program.getTypeChecker();
  const comment = (symbol: ts.Symbol): string =>
    [
      symbol.getJsDocTags(checker).some(({ name }) => name === "deprecated") ? "Deprecated." : "",
      toMarkdown(ts.displayPartsToString(symbol.getDocumentationComment(checker))),
    ]
      .join(" ")
      .trim();
  const line = (name: string, symbol: ts.Symbol): string =>
    [`- \`${name}${parameters(symbol)}\``, comment(symbol)].filter(Boolean).join(": ");

  return (file) => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file} is not a module`);
    const exports = checker
      .getExportsOfModule(module)
      .map((each) => ({
        name: each.name,
        symbol: each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each,
      }))
      .sort((a, b) => a.name.localeCompare(b.name, "en"));
    // What a class inherits is listed with it, unless its base has an entry of its own.
    const membersOf = (symbol: ts.Symbol): ts.Symbol[] => {
      const bases = checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? [];
      const unlisted = bases
        .flatMap((base) => base.getSymbol() ?? [])
        .filter((base) => base.flags & ts.SymbolFlags.Class && !exports.some((each) => each.symbol === base));
      return [...(symbol.members?.values() ?? []), ...unlisted.flatMap(membersOf)];
    };
    const section = (title: string, isType: boolean): string => {
      const lines = exports
        .filter(({ symbol }) => Boolean(symbol.flags & ts.SymbolFlags.Type) === isType)
        .flatMap(({ name, symbol }) => [
          line(name, symbol),
          ...membersOf(symbol)
            .filter((member) => isPublic(member) && comment(member))
            .map((member) => `  ${line(member.name, member)}`),
        ]);
      return lines.length > 0 ? `## ${title}\n\n${lines.join("\n")}\n\n` : "";
    };
    return {
      text: section("Functions and constants", false) + section("Classes and types", true),
      undocumented: exports.filter(({ symbol }) => !comment(symbol)).map(({ name }) => name),
    };
  };
}

function isPublic({ name, valueDeclaration }: ts.Symbol): boolean {
  const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier;
  return (
    !name.startsWith("__") && !!valueDeclaration && !(ts.getCombinedModifierFlags(valueDeclaration) & hidden)
  );
}

/** The names of a function's parameters in brackets, and nothing for any other symbol. */
function parameters({ valueDeclaration }: ts.Symbol): string {
  if (!valueDeclaration || !ts.isFunctionLike(valueDeclaration)) return "";
  const names = valueDeclaration.parameters.map(
    ({ name, type, initializer, dotDotDotToken, questionToken }) => {
      // A destructured parameter goes by the last word of its type, as "options" for ReadOptions.
      const text = ts.isIdentifier(name)
        ? name.text
        : (/[A-Z][a-z]+$/.exec(type?.getText() ?? "")?.[0].toLowerCase() ?? "{...}");
      return `${dotDotDotToken ? "..." : ""}${text}${questionToken || initializer ? "?" : ""}`;
    },
  );
  return `(${names.join(", ")})`;
}

/** One line, in which a formula's signs outside code are not taken for markup. */
function toMarkdown(comment: string): string {
  return comment
    .replace(/\s+/g, " ")
    .replace(/`[^`]*`|[*<[]/g, (match) => (match.length > 1 ? match : `\\${match}`));
}

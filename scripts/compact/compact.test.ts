import ts from "typescript";
import { expect, it } from "vitest";
import { compact } from "./compact.js";

/** The value of the module's `result`. */
function run(source: string): unknown {
  const code = ts.transpile(source, { target: ts.ScriptTarget.ES2022, useDefineForClassFields: false });
  return new Function(`${code}; return result;`)();
}

it.each([
  ["a constant", "const SIZE = 2 ** 3; const result = 1 / SIZE ** 2;", "SIZE **"],
  ["a tuple", "const [a, b] = [(1, 2), [3]], result = [b, a];", "[a, b]"],
  [
    "private members",
    `class A {
      private twice = 2 * this.size;
      copy: object;
      constructor(private readonly size: number) { this.copy = { size, half: size / 2, other: size }; }
      private get sum() { const { size, twice: other } = this; return [size + other, { size }]; }
      read() { return [this.copy, [0].map(() => this.sum)]; }
    }
    const result = new A(4).read();`,
    "this.s",
  ],
])("rewrites %s", (_, source, gone) => {
  expect(compact(source)).not.toContain(gone);
  expect(run(compact(source))).toEqual(run(source));
});

it.each([
  ["a shadowed constant", "const N = 1; const result = [5].map((N) => N);"],
  ["a tuple with a default or a spread", "const [a = 1] = [undefined], [b] = [...[2, 3]], result = [a, b];"],
  [
    "another instance",
    "class A { private n = 1; of(a: A) { return a.n; } } const result = new A().of(new A());",
  ],
  [
    "a pattern",
    "class A { private n = 1; of() { let n; ({ n } = this); return n; } } const result = new A().of();",
  ],
  ["a quoted name", "class A { private n = 1; of() { return this['n']; } } const result = new A().of();"],
  [
    "another this",
    "class A { private n = 1; of() { return { n: 2, f() { return this.n; } }.f(); } } const result = new A().of();",
  ],
  [
    "a subclass",
    `class A { private a = 1; of() { return this.a; } }
    class B extends A { private b = 2; both() { return [this.of(), this.b]; } }
    const result = new B().both();`,
  ],
])("keeps the meaning of %s", (_, source) => expect(run(compact(source))).toEqual(run(source)));

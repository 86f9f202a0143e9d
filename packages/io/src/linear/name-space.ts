import { NameIndex } from "../name-index.js";
import { quote } from "../text/decode.js";
import type { WriteOptions } from "../write-options.js";

/** Distinct names that a format allows. Those that it allows as they are stay so. */
export class NameSpace {
  readonly names: string[];
  private readonly taken = new NameIndex();

  constructor(
    items: readonly { readonly name: string }[],
    toAllowed: (name: string) => string,
    { onWarning }: WriteOptions,
  ) {
    const changed: number[] = [];
    this.names = items.map(({ name }, index) => {
      const allowed = toAllowed(name);
      if (allowed !== name || this.taken.has(name)) changed.push(index);
      else this.taken.add(name);
      return allowed;
    });
    for (const index of changed) this.names[index] = this.fresh(this.names[index], index);
    if (changed.length === 0) return;
    const example = `${quote(items[changed[0]].name)} is written as ${quote(this.names[changed[0]])}`;
    const others = changed.length > 1 ? `, and ${changed.length - 1} more have changed` : "";
    onWarning?.(`to suit the format, the name ${example}${others}`);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** Takes a name that nothing else has, as near to `wanted` as it can. */
  fresh(wanted: string, suffix = 0): string {
    let name = wanted;
    while (this.taken.has(name)) name += `_${suffix}`;
    this.taken.add(name);
    return name;
  }
}

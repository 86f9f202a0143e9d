import { InputError, type Program } from "@sdproj/model";
import { quote, type ReadOptions } from "../text/decode.js";

/** What NAME, OBJSENSE and OBJNAME say. Each holds one value. */
export class MpsPreamble {
  objective?: { readonly name: string; readonly line: number };
  private stated?: Program["sense"];
  /** The line on which PuLP, which writes no OBJSENSE, says that it maximizes. */
  private maximizingComment?: number;
  private readonly lines = new Map<string, number>();

  read(section: string, value: string, line: number): void {
    const key = section.startsWith("OBJSENS") ? "OBJSENSE" : section;
    const earlier = this.lines.get(key);
    if (earlier)
      throw new InputError(`unexpected ${quote(value)}: ${key} has its value on line ${earlier}`, line);
    this.lines.set(key, line);
    if (key === "OBJNAME") this.objective = { name: value, line };
    if (key !== "OBJSENSE") return;
    if (!/^M(AX|IN)(IMI[SZ]E)?( |$)/i.test(value))
      throw new InputError(`the objective sense ${quote(value)} is neither MIN nor MAX`, line);
    this.stated = /^MAX/i.test(value) ? "maximize" : "minimize";
  }

  readComment(content: string, line: number): void {
    if (/^\s*\*SENSE:\s*Maximi[sz]e\s*$/i.test(content)) this.maximizingComment = line;
  }

  sense({ onWarning }: ReadOptions): Program["sense"] {
    if (this.stated || !this.maximizingComment) return this.stated ?? "minimize";
    onWarning?.(
      `line ${this.maximizingComment}: the comment *SENSE:Maximize sets the sense; other solvers ignore it ` +
        "and minimize, so add an OBJSENSE section to be sure",
    );
    return "maximize";
  }
}

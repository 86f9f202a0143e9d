import { element } from "../dom.js";
import type { Input } from "./protocol.js";

/** A text area that a file can stand in for. The file is never shown, since it may be huge or compressed. */
export class InputBox {
  private file?: File;
  private readonly area: HTMLTextAreaElement;
  private readonly loaded: HTMLElement;

  constructor(id: string) {
    this.area = element<HTMLTextAreaElement>(id);
    this.loaded = element(`${id}-loaded`);
    this.loaded.querySelector("button")?.addEventListener("click", () => {
      this.value = this.area.value;
      this.area.focus();
    });
  }

  get value(): Input {
    return this.file ?? this.area.value;
  }

  set value(input: Input) {
    if (typeof input === "string") this.area.value = input;
    this.file = typeof input === "string" ? undefined : input;
    this.area.hidden = !!this.file;
    this.loaded.hidden = !this.file;
    this.loaded.querySelector("span")?.replaceChildren(this.file?.name ?? "");
  }
}

/** What the flattener has to say of a model, beside the model. `ts/pipeline/flatten.ts` reads it. */
import { pin } from "../base/memory";
import { Reply } from "../base/wire";

export class Remarks {
  /** Whether the objective's least value comes from reasoning about the problem, and so is worth showing as a bound. */
  hasBound: bool = false;
  private notes: string[] = [];

  /** For the user. */
  note(message: string): void {
    if (this.notes.includes(message)) return;
    this.notes.push(message);
    pin();
  }

  send(reply: Reply): void {
    reply.bool(this.hasBound);
    reply.int(this.notes.length);
    for (let i = 0; i < this.notes.length; i++) reply.text(this.notes[i]);
  }
}

export const remarks = new Remarks();

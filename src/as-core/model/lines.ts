/** Text in nested groups, laid out in lines: a group that does not fit breaks at each of its own gaps that must. */
import { Bytes } from "../base/bytes";

const enum Mark {
  Open,
  Close,
  Gap,
}

const INDENT = 4;

export class Lines {
  /** The text on one line, with a space for each gap. */
  private flat: Bytes = new Bytes();
  private kinds: Mark[] = [];
  private offsets: i32[] = [];

  text(text: string): void {
    this.flat.text(text);
  }

  number(value: i64): void {
    this.flat.decimal(value);
  }

  open(): void {
    this.mark(Mark.Open);
  }

  close(): void {
    this.mark(Mark.Close);
  }

  gap(): void {
    this.mark(Mark.Gap);
    this.flat.byte(0x20);
  }

  private mark(kind: Mark): void {
    this.kinds.push(kind);
    this.offsets.push(<i32> this.flat.length);
  }

  /** For each gap, where the text after it ends: at the next gap of its own group or of one around that. */
  private reaches(): i32[] {
    const reaches = new Array<i32>(this.kinds.length);
    const nextGap = [<i32> this.flat.length];
    for (let i = this.kinds.length - 1; i >= 0; i--) {
      if (this.kinds[i] == Mark.Close) nextGap.push(nextGap[nextGap.length - 1]);
      else if (this.kinds[i] == Mark.Open) nextGap.pop();
      else {
        reaches[i] = nextGap.pop();
        nextGap.push(this.offsets[i]);
      }
    }
    return reaches;
  }

  /** The text starts at column `margin`, and leaves room for a comma. */
  layOut(margin: i32, width: i32): string {
    if (margin + <i32> this.flat.length < width) return this.flat.toString();
    const reaches = this.reaches();
    const out = new Bytes(this.flat.length * 2);
    const indents = [margin + INDENT];
    let lineIndent = margin;
    let lineStart = -margin;
    let copied = 0;
    for (let i = 0; i < this.kinds.length; i++) {
      const at = this.offsets[i];
      if (this.kinds[i] == Mark.Open) indents.push(min(lineIndent + INDENT, width / 2));
      else if (this.kinds[i] == Mark.Close) indents.pop();
      else if (reaches[i] - lineStart >= width) {
        lineIndent = indents[indents.length - 1];
        out.copy(this.flat.start + copied, at - copied);
        out.text("\n" + " ".repeat(lineIndent));
        copied = at + 1;
        lineStart = copied - lineIndent;
      }
    }
    out.copy(this.flat.start + copied, this.flat.length - copied);
    return out.toString();
  }
}

import type { Origin } from '../ir/statement.ts';
import { commentText } from './literals.ts';

const MAX_COMMENT_LENGTH = 400;

/** Lines of code, indented. */
export class Writer {
  readonly lines: string[] = [];
  private lastOrigin: Origin | undefined;

  constructor(public indent: string) {}

  /** `text` may go on over more lines, which must carry their own indentation. */
  line(text: string): void {
    this.lines.push(text ? this.indent + text : '');
  }

  /** Puts lines ahead of those from position `at` on. */
  insert(at: number, texts: readonly string[]): void {
    this.lines.splice(at, 0, ...texts.map((text) => this.indent + text));
  }

  indented(write: () => void): void {
    const outer = this.indent;
    this.indent += '  ';
    write();
    this.indent = outer;
  }

  /** Shows the syntax that the next code comes from, unless the code before it came from the same command. */
  credit(origin: Origin): void {
    if (origin === this.lastOrigin) return;
    this.lastOrigin = origin;
    const { place, text } = origin;
    const shown = text.length > MAX_COMMENT_LENGTH ? `${text.slice(0, MAX_COMMENT_LENGTH)}…` : text;
    this.line(`// ${commentText(`${place}  ${shown}`)}`);
  }

  isCredited(origin: Origin): boolean {
    return origin === this.lastOrigin;
  }
}

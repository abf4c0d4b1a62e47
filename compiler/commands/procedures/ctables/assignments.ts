import type { Cursor } from '../../../syntax/cursor.ts';

/** Parses `KEYWORD=…` for as long as keywords come. */
export function parseAssignments(cursor: Cursor, handlers: Readonly<Record<string, () => unknown>>): void {
  while (cursor.isName()) {
    const handler = cursor.lookUp(handlers);
    cursor.accept('=');
    handler();
    cursor.accept(',');
  }
}

export function parseYesOrNo(cursor: Cursor): boolean {
  return cursor.oneOf(['YES', 'NO']) === 'YES';
}

import { CompileError } from '../../diagnostics/diagnostic.ts';
import { call } from '../../ir/call.ts';
import type { Cursor } from '../../syntax/cursor.ts';
import type { CommandDefinition } from '../command.ts';

export const use: CommandDefinition = {
  name: 'USE',
  kind: 'utility',
  summary:
    'Hides from procedures the cases outside a range of case numbers. With /PERMANENT it drops them. It turns FILTER off.',
  compile(cursor, compilation) {
    if (cursor.accept('ALL')) {
      cursor.expectEnd();
      if (compilation.active) compilation.program.command(call('filterBy'));
      return;
    }
    compilation.requireData(cursor.previous, 'USE');
    const first = parseEnd(cursor, 'FIRST', 1) ?? 1;
    const last = cursor.accept('THRU') ? parseEnd(cursor, 'LAST', first) : undefined;
    const isPermanent = cursor.accept('/') && cursor.oneOf(['PERMANENT']);
    cursor.expectEnd();
    const { program } = compilation;
    program.command(isPermanent ? call('filterBy') : call('useCases', first, last));
    if (!isPermanent) return;
    const test = call('casesBetween', first, last);
    program.statement({
      kind: 'select',
      condition: { kind: 'helper', type: 'boolean', call: test, args: [], effects: ['case-number'] },
    });
  },
};

function parseEnd(cursor: Cursor, keyword: string, minimum: number): number | undefined {
  if (cursor.atSubcommandEnd || cursor.is('THRU') || cursor.accept(keyword)) return undefined;
  if (cursor.isName()) throw new CompileError('unsupported-option', cursor.peek(), 'USE with dates is not supported');
  return cursor.integer(minimum);
}

import type { VariableList } from '../../../runtime/data/variable-list.ts';
import { parseVariables } from '../../front/variables.ts';
import { call } from '../../ir/call.ts';
import type { CommandDefinition } from '../command.ts';

export const variableLabels: CommandDefinition = {
  name: 'VARIABLE LABELS',
  kind: 'dictionary',
  summary: 'Gives variables the labels that tables show.',
  compile(cursor, { scope, program }) {
    const labels: [VariableList, string][] = [];
    cursor.accept('/');
    do {
      const { list } = parseVariables(cursor, scope);
      cursor.accept('=');
      labels.push([list, cursor.string('a quoted label')]);
      while (cursor.accept('/'));
    } while (!cursor.atEnd);
    program.command(call('variableLabels', labels));
  },
};

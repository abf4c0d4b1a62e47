import type { Procedure } from '../engine/procedure.ts';
import { NOTHING_TO_SHARE } from '../engine/threads/protocol.ts';
import { resolveOrder, type SortOrder } from './sort/keys.ts';
import { Sorter } from './sort/sorter.ts';

export function sortCases(order: SortOrder): Procedure {
  return {
    name: 'Sort Cases',
    ignoresFilter: true,
    bind(input) {
      const keys = resolveOrder(input.dictionary, order);
      const keyColumns = keys.map(({ variable }) => [variable.id, input.columnOrCodes(variable)] as const);
      return {
        take() {},
        finish() {},
        sharer: NOTHING_TO_SHARE,
        keepCases: (columns) => new Sorter(new Map([...columns, ...keyColumns]), keys, input.context),
      };
    },
  };
}

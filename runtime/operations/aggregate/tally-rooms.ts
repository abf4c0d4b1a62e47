import { workspaceOf } from '../../kernels/workspace.ts';
import { contents } from '../../statistics/series.ts';
import type { Reducer } from './reducers.ts';
import type { PartialGroups } from './summary.ts';

const MAX_GROUPS = 2 ** 16;
const MAX_NUMBERS = 2 ** 19;

/** Lends the segment in hand room for its tallies where the kernels can reach them. Tallies that outgrow it move out. */
export class TallyRooms {
  private readonly rooms: readonly (Float64Array | undefined)[];
  private guest: PartialGroups | undefined;

  constructor(reducers: readonly Reducer[], neighbour: Float64Array) {
    const numbers = reducers.reduce((sum, { size }) => sum + size, 1);
    const groups = Math.min(MAX_GROUPS, Math.floor(MAX_NUMBERS / numbers));
    const workspace = workspaceOf(neighbour);
    this.rooms = reducers.map(({ kernel, size }) => kernel && workspace?.allocate(Float64Array, size * groups));
  }

  /** Takes groups that have no cases yet. */
  admit(partial: PartialGroups): PartialGroups {
    partial.tallies.forEach(({ numbers }, k) => {
      numbers.data = this.rooms[k] ?? numbers.data;
    });
    this.guest = partial;
    return partial;
  }

  release(): void {
    this.guest?.tallies.forEach(({ numbers }, k) => {
      if (numbers.data === this.rooms[k]) numbers.data = contents(numbers).slice();
      this.rooms[k]?.fill(0, 0, numbers.length);
    });
    this.guest = undefined;
  }
}

import { NO_MISSING_VALUES } from '../data/missing-values.ts';
import type { CaseInput } from '../engine/procedure.ts';
import { allocateBeside, kernelsFor } from '../kernels/workspace.ts';
import { type Observations, observe, observeAll } from './observations.ts';
import { arraysOf, type Measure, measureOf } from './screening.ts';

/** Sorting a batch by group pays if the groups have this many cases on average. */
const MIN_GROUP_CASES = 24;

/** Gives a variable's valid values to the observations of their cases' groups. */
export class GroupObserver {
  private readonly screened: Float64Array;
  private readonly sorted: readonly Measure[];
  private readonly sortedWeights: Float64Array;
  private readonly ends: Int32Array;
  private readonly isWeighted: boolean;

  constructor(
    input: CaseInput,
    private readonly measures: readonly Measure[],
  ) {
    const values = input.spareColumn();
    this.screened = input.spareColumn();
    this.sorted = measures.map(({ variable }) => measureOf(variable, values, NO_MISSING_VALUES));
    this.sortedWeights = input.spareColumn();
    this.ends = allocateBeside(values, Int32Array, Math.ceil(input.capacity / MIN_GROUP_CASES) + 1);
    this.isWeighted = input.dictionary.weight !== undefined;
  }

  /** `groups` has the observations of each measure in each group. A case whose id is negative is in none. */
  add(
    groups: readonly (readonly Observations[])[],
    ids: Int32Array,
    weights: Float64Array,
    first: number,
    end: number,
  ): void {
    const { screened, sortedWeights, ends } = this;
    this.measures.forEach((measure, k) => {
      const { values, missing, missingTable } = measure;
      const sorted = this.sorted[k];
      const kernels =
        end - first >= MIN_GROUP_CASES * groups.length
          ? kernelsFor(ids, screened, sortedWeights, ends, sorted.values, ...arraysOf(measure))
          : undefined;
      if (!kernels) {
        for (let i = first; i < end; i++)
          if (ids[i] >= 0 && weights[i] > 0 && missing.isValid(values[i]))
            observe(groups[ids[i]][k], values[i], weights[i]);
        return;
      }
      screened.set(weights.subarray(first, end), first);
      kernels.screen(values.byteOffset, missingTable.byteOffset, first, end, screened.byteOffset);
      kernels.sortByGroup(
        ids.byteOffset,
        values.byteOffset,
        screened.byteOffset,
        first,
        end,
        groups.length,
        ends.byteOffset,
        sorted.values.byteOffset,
        sortedWeights.byteOffset,
      );
      groups.forEach((group, id) => {
        observeAll(group[k], sorted, sortedWeights, id === 0 ? 0 : ends[id - 1], ends[id], this.isWeighted);
      });
    });
  }
}

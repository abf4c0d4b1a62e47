import { CODES_AT_ONCE, type CodedForm, codedFormOf } from '../data/coded-form.ts';
import { type Column, gatherCases } from '../data/column.ts';
import { allocateBeside, kernelsFor } from '../kernels/workspace.ts';
import type { Frame } from './frame.ts';

/** Closes the gaps that deselected cases leave in the columns that are still needed after a position. */
export class Compactor {
  private readonly columns: readonly Column[];
  private readonly forms: readonly (CodedForm | undefined)[];
  private readonly plan: Uint8Array;

  /** `dropped` is nonzero for the cases to drop, and is cleared. `survivors` is room for the indexes of the others. */
  constructor(
    frame: Frame,
    position: number,
    private readonly dropped: Uint8Array,
    private readonly survivors: Int32Array,
  ) {
    this.columns = frame.liveAfter(position);
    this.forms = this.columns.map(codedFormOf);
    this.plan = allocateBeside(survivors, Uint8Array, 2 * (frame.capacity + CODES_AT_ONCE));
  }

  /** Returns how many cases are left. */
  run(count: number): number {
    const { columns, forms, dropped, survivors, plan } = this;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      survivors[kept] = i;
      kept += 1 - dropped[i];
    }
    if (kept === count) return count;
    dropped.fill(0, 0, count);
    const kernels = kernelsFor(survivors, plan);
    kernels?.planKeeping(survivors.byteOffset, kept, count, plan.byteOffset);
    for (let k = 0; k < columns.length; k++) {
      const form = forms[k];
      if (kernels && form?.held) {
        kernels.keepCodes(form.address, count, plan.byteOffset);
        form.held = kept;
      } else {
        form?.expand();
        gatherCases(columns[k], survivors, kept, columns[k]);
      }
    }
    return kept;
  }
}

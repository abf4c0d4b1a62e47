import { type Column, createColumn, widthOf } from '../../data/column.ts';
import { type PackedBatch, Packer, strideOf, unpack } from '../../data/packed.ts';
import type { Slabs } from '../../data/slabs.ts';
import type { GatheringCrew } from '../../host/host.ts';
import { eachBatch, Permutation } from './permutation.ts';
import { RadixSorter } from './radix.ts';

/**
 * Cases that are sorted in memory at once. Fresh memory costs more than the sorting does, so the cases move within
 * the batches that they came in.
 */
export class Run {
  size = 0;
  count = 0;
  private batches: PackedBatch[] = [];
  /** The memory of an earlier run's batches. Left to the collector, several runs' worth would pile up. */
  private spares: Uint8Array[] = [];
  private rooms: Uint8Array[] = [];
  private permutation: Permutation | undefined;

  /** `columns` are those that the batches were packed from, by variable id. */
  constructor(
    private readonly columns: ReadonlyMap<number, Column>,
    private slabs: Slabs | undefined,
  ) {}

  /** Copies the bytes unless it may keep them. */
  add({ layout, bytes }: PackedBatch, mayKeep: boolean): void {
    const spare = this.spares.pop();
    const fits = spare && spare.length >= bytes.length;
    if (fits) spare.set(bytes);
    const room = fits ? spare : mayKeep ? bytes : (this.slabs?.copy(bytes) ?? bytes.slice());
    this.rooms.push(room);
    this.batches.push({ layout, bytes: room.subarray(0, bytes.length) });
    this.size += bytes.length;
    this.count += layout.count;
  }

  /** Takes back the memory of the sorted batches, if they have been written. */
  restart(areWritten: boolean): void {
    this.spares = areWritten ? this.rooms : [];
    this.rooms = [];
    // From here on single batches are dropped, and each would leave a hole in a slab.
    this.slabs = undefined;
  }

  /** Hands over the sorted batches, and starts afresh. */
  sort(keyIds: readonly number[], signs: readonly number[], crew: GatheringCrew | undefined): PackedBatch[] {
    const ids = [...this.columns.keys()];
    const columns = [...this.columns.values()];
    const { count } = this;
    if (!this.permutation || this.permutation.capacity < count) this.permutation = new Permutation(count, crew);
    const { permutation } = this;
    const sorter = new RadixSorter(permutation.radixRoom, count);
    for (let k = keyIds.length - 1; k >= 0; k--) {
      const position = ids.indexOf(keyIds[k]);
      sorter.sortBy(this.expand(position, widthOf(columns[position]), permutation.rows), signs[k]);
    }
    if (!isIdentity(sorter.finish())) permutation.during(count, () => this.permute(permutation, columns));
    this.size = this.count = 0;
    return this.batches.splice(0);
  }

  /** A whole column, in `room` if it is numeric. */
  private expand(position: number, width: number, room: Int32Array): Column {
    const column =
      width === 0 ? new Float64Array(room.buffer, room.byteOffset, this.count) : createColumn(width, this.count);
    eachBatch(this.batches, ({ layout, bytes }, first) =>
      unpack(bytes, layout.offsets[position], layout.isCoded[position] !== 0, 0, layout.count, column, first),
    );
    return column;
  }

  private permute(permutation: Permutation, columns: readonly Column[]): void {
    const isCoded = columns.map((_, position) => this.batches.every(({ layout }) => layout.isCoded[position] !== 0));
    this.batches = this.batches.map((batch) => withCoding(batch, isCoded, columns));
    const coded = [...columns.keys()].filter((position) => isCoded[position]);
    for (let k = 0; k < coded.length; k += 8) permutation.moveCodes(this.batches, coded.slice(k, k + 8));
    columns.forEach((column, position) => {
      if (!isCoded[position]) permutation.moveValues(this.batches, position, strideOf(column));
    });
  }
}

function isIdentity(order: Int32Array): boolean {
  for (let i = 0; i < order.length; i++) if (order[i] !== i) return false;
  return true;
}

/** A column must take the same room in every batch before its cases can change places. */
function withCoding(batch: PackedBatch, isCoded: readonly boolean[], models: readonly Column[]): PackedBatch {
  const { layout, bytes } = batch;
  if (isCoded.every((coded, k) => coded === (layout.isCoded[k] !== 0))) return batch;
  const columns = models.map((model, k) => {
    const column = createColumn(widthOf(model), layout.count);
    unpack(bytes, layout.offsets[k], layout.isCoded[k] !== 0, 0, layout.count, column, 0);
    return column;
  });
  return new Packer(columns, isCoded).packCopy(layout.count);
}

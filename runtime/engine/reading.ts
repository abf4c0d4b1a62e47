import { type CodedForm, codedFormOf } from '../data/coded-form.ts';
import type { Column } from '../data/column.ts';
import type { CaseReader, CaseSource, Position, ReadRequest, Seeker } from '../data/source.ts';
import type { Host } from '../host/host.ts';
import type { Stage } from './stage.ts';

/** Takes a batch, and returns how many cases go on to the next operator. */
export type Operator = (count: number, segment: number) => number;

/** Moves a source's cases through the operators of a pass. */
export class Reading {
  readonly host: Host;
  readonly reader: CaseReader;
  /** The columns that the source fills. */
  readonly columns: readonly Column[];
  casesRead = 0;
  /** The segment of the last batch that was read. */
  segment = 0;
  private readonly place: string;
  private readonly forms: readonly CodedForm[];

  constructor(
    source: CaseSource,
    request: Omit<ReadRequest, 'wanted'>,
    private readonly operators: readonly Operator[],
    private readonly firstStage: Stage,
    readonly segmentCases: number,
  ) {
    const { capacity } = request;
    const wanted = (): number => Math.min(capacity - (this.casesRead % capacity), firstStage.room);
    this.host = request.context.files.host;
    this.place = request.context.place;
    this.columns = [...request.columns.values()];
    this.forms = this.columns.flatMap((column) => codedFormOf(column) ?? []);
    this.reader = source.open({ ...request, wanted });
  }

  async readAll(): Promise<void> {
    while (await this.readSegment());
  }

  /** Says whether the data goes on. */
  async readSegment(): Promise<boolean> {
    const end = (Math.floor(this.casesRead / this.segmentCases) + 1) * this.segmentCases;
    while (this.casesRead < end) {
      const count = this.readBatch();
      if (count === 0) return false;
      this.operate(count, this.segment);
      const pause = this.pause();
      if (pause) await pause;
    }
    return true;
  }

  /** Fills the columns, and returns with how many cases. */
  readBatch(): number {
    for (const form of this.forms) form.held = 0;
    const count = this.firstStage.isExhausted ? 0 : this.reader.read();
    this.segment = this.reader.segment ?? Math.floor(this.casesRead / this.segmentCases);
    this.casesRead += count;
    return count;
  }

  operate(cases: number, segment: number): void {
    const { operators } = this;
    for (let k = 0, count = cases; k < operators.length && count > 0; k++) count = operators[k](count, segment);
  }

  /** What to await, if it is time for a breath. */
  pause(now = false): Promise<void> | undefined {
    const pause = this.host.breathe(now);
    if (pause) this.showProgress();
    return pause;
  }

  /** Goes to the start of a segment. Without a position, the reader is there already. */
  jumpTo(segment: number, position: Position | undefined): void {
    this.casesRead = segment * this.segmentCases;
    if (position) (this.reader.seeker as Seeker).seek(position);
    if (position) this.showProgress(position);
  }

  private showProgress(position = this.reader.seeker?.position()): void {
    const share = position && position.offset / (this.reader.seeker as Seeker).size;
    this.host.showProgress?.(this.place, this.casesRead, share);
  }
}

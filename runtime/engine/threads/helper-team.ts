import type { Assignment, Helper, Report } from './protocol.ts';

export interface ThreadSupply {
  /** How many helpers there may be. */
  readonly limit: number;
  /** Whether to start them whatever the size of the data, and to wait for them. That is for tests. */
  readonly isEager?: boolean;
  /** How long a thread takes to start and warm up, in milliseconds. */
  readonly startTime?: number;
  /** How long it took to put the pass together, which a helper must do again. */
  readonly setupTime: number;
  launch(listen: (report: Report | undefined) => void): Helper;
}

/** V8 optimises the code in about this share of a thread's start time. Segments until then tell little about the rest. */
const WARM_UP = 0.25;
/** Helpers start if the rest of the pass would take this many times as long as their start. */
const PAYOFF = 4;
const MAX_REJECTIONS = 3;

export interface Member {
  helper?: Helper;
  isReady: boolean;
  readonly tasks: Set<number>;
}

/** The helpers of one pass, and the segments that each has been given. */
export class HelperTeam {
  /** Memory of earlier results, which goes back to the helpers. */
  readonly spares: ArrayBuffer[] = [];
  /** How much longer the main thread has waited for helpers than they have for it. */
  imbalance = 0;
  private readonly members: Member[] = [];
  private readonly reports = new Map<number, Report>();
  private wake: (() => void) | undefined;
  private hasStarted = false;
  private rejections = 0;

  constructor(private readonly supply: ThreadSupply) {}

  get hasMembers(): boolean {
    return this.members.length > 0;
  }

  get ready(): Member[] {
    return this.members.filter(({ isReady }) => isReady);
  }

  /** Whether a pass that has run this long shows its true speed. */
  isWarm(time: number): boolean {
    return time >= WARM_UP * (this.supply.startTime ?? 0);
  }

  startIfItPays(timeLeft: number): void {
    const { limit, isEager, startTime = 0, setupTime, launch } = this.supply;
    if (this.hasStarted || !(isEager || timeLeft > PAYOFF * (startTime + setupTime))) return;
    this.hasStarted = true;
    while (this.members.length < limit) {
      const member: Member = { isReady: !!isEager, tasks: new Set() };
      this.members.push(member);
      member.helper = launch((report) => this.hear(member, report));
    }
  }

  assign(member: Member, assignment: Assignment): void {
    member.tasks.add(assignment.segment);
    member.helper?.assign({ ...assignment, spares: this.spares.splice(0) });
  }

  /** Waits for a segment that a helper has. Undefined if none has it, or that one has failed. */
  async reportOn(segment: number): Promise<Report | undefined> {
    const started = Date.now();
    while (this.members.some(({ tasks }) => tasks.has(segment))) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    const report = this.reports.get(segment);
    if (this.reports.delete(segment)) this.imbalance += Date.now() - started;
    return report;
  }

  /** Gives up on the helpers if their results keep being of no use. */
  noteOutcome(isAccepted: boolean): void {
    this.rejections = isAccepted ? 0 : this.rejections + 1;
    if (this.rejections >= MAX_REJECTIONS && !this.supply.isEager) this.stop();
  }

  stop(): void {
    for (const member of this.members.splice(0)) {
      member.tasks.clear();
      member.helper?.stop();
    }
    this.reports.clear();
  }

  private hear(member: Member, report: Report | undefined): void {
    member.isReady = report !== undefined;
    if (report && member.tasks.delete(report.segment)) {
      this.reports.set(report.segment, report);
      this.imbalance -= report.idleTime;
    }
    if (!report) member.tasks.clear();
    this.wake?.();
  }
}

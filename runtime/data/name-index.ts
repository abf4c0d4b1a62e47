/** Past this many, the names that were added are no longer worth copying apart from the rest. */
const MAX_ADDED = 256;

/** Variables' ids by folded name. Copies share what they began with, since a wide file's dictionary is copied often. */
export class NameIndex {
  constructor(
    private shared: ReadonlyMap<string, number | undefined> = new Map(),
    /** Undefined hides a shared name. */
    private added = new Map<string, number | undefined>(),
  ) {}

  get(key: string): number | undefined {
    return this.shared.size === 0 || this.added.has(key) ? this.added.get(key) : this.shared.get(key);
  }

  set(key: string, id: number | undefined): void {
    this.added.set(key, id);
  }

  clone(): NameIndex {
    if (this.added.size > MAX_ADDED) {
      this.shared = this.shared.size === 0 ? this.added : new Map([...this.shared, ...this.added]);
      this.added = new Map();
    }
    return new NameIndex(this.shared, new Map(this.added));
  }
}

/**
 * Holds one piece of working memory between calls, for as long as the garbage collector leaves it. Growing tables
 * from nothing on every call costs more than the reading or writing itself, mostly in page faults.
 *
 * A nested call, as a hook may make, gets memory of its own.
 */
export class Spare<T extends object> {
  private readonly create: () => T;
  private kept: WeakRef<T> | undefined = undefined;
  private inUse = false;

  constructor(create: () => T) {
    this.create = create;
  }

  /** Runs `use`, which must leave nothing in the memory and keep no reference to it. */
  lend<R>(use: (memory: T) => R): R {
    if (this.inUse) return use(this.create());
    let memory = this.kept?.deref();
    if (!memory) {
      memory = this.create();
      this.kept = new WeakRef(memory);
    }
    this.inUse = true;
    try {
      return use(memory);
    } finally {
      this.inUse = false;
    }
  }
}

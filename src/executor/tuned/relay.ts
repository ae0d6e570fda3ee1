/** What a generator yields in place of `yield* rows`. It is resumed with what they return, or throw. */
export class HandOver {
  constructor(readonly rows: Generator<unknown, unknown, void>) {}
}

/** Reads a generator that may hand over to another. `yield*` would resume both of them for every row. */
export class Relay implements IterableIterator<unknown> {
  private inner: HandOver["rows"] | undefined;

  constructor(private readonly outer: Generator<unknown, unknown, unknown>) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<unknown> {
    const { inner, outer } = this;
    if (inner === undefined) return this.after(outer.next());
    let step;
    try {
      step = inner.next();
    } catch (thrown) {
      this.inner = undefined;
      return this.after(outer.throw(thrown));
    }
    if (!step.done) return step;
    this.inner = undefined;
    return this.after(outer.next(step.value));
  }

  return(): IteratorResult<unknown> {
    const { inner, outer } = this;
    this.inner = undefined;
    try {
      inner?.return(undefined);
    } catch (thrown) {
      return outer.throw(thrown);
    }
    return outer.return(undefined);
  }

  private after(step: IteratorResult<unknown>): IteratorResult<unknown> {
    if (!(step.value instanceof HandOver)) return step;
    this.inner = step.value.rows;
    return this.next();
  }
}

/** A cache for the autoscaler's passes. An entry is dropped after a whole pass has not read it. */
export class PassCache<Value> {
  private previous = new Map<string, Value>();
  private current = new Map<string, Value>();

  get(key: string, make: () => Value): Value {
    const value = this.current.get(key) ?? this.previous.get(key) ?? make();
    this.current.set(key, value);
    return value;
  }

  endPass(): void {
    [this.previous, this.current] = [this.current, new Map<string, Value>()];
  }
}

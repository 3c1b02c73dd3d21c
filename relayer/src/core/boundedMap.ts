/** A cache whose keys come from callers. It forgets everything when it is full. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  constructor(private readonly limit: number) {
    super();
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.limit) this.clear();
    return super.set(key, value);
  }
}

import { createHash } from 'node:crypto';

/** A hash of plain data, whatever the order of its keys. */
export function hashOf(data: unknown): string {
  const hash = createHash('sha256');
  const add = (value: unknown): void => {
    if (ArrayBuffer.isView(value)) hash.update(`${value.byteLength}:`).update(value as Uint8Array);
    else if (typeof value !== 'object' || value === null) hash.update(`${JSON.stringify(value)},`);
    else if (Array.isArray(value) && typeof value[0] === 'number') hash.update(JSON.stringify(value));
    else {
      hash.update('{');
      for (const key of Object.keys(value).sort())
        if (Reflect.get(value, key) !== undefined) [key, Reflect.get(value, key)].forEach(add);
      hash.update('}');
    }
  };
  add(data);
  return hash.digest('hex').slice(0, 32);
}

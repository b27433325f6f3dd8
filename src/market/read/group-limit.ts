export const GROUP_LIMIT_FORM = 'Write it as NAME=MIN:MAX, such as Energy=5%:30% or Energy=:0.3';

/** A group's name and limit from NAME=MIN:MAX, where either end may be empty. Undefined for any other text. */
export function parseGroupLimit(
  text: string,
  toNumber: (end: string) => number,
): [name: string, limit: { min?: number; max?: number }] | undefined {
  const [, name, ...ends] = /^(.+)=([^=:]*):([^=:]*)$/.exec(text) ?? [];
  const [min, max] = ends.map((end) => (end.trim() === '' ? undefined : toNumber(end)));
  return name === undefined ? undefined : [name, { min, max }];
}

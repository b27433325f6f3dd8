import { InputError } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { MOST_HOLDING_BITS } from './spec.js';

export interface Size {
  name: string;
  clusters: number;
  periods: number;
  bits: number;
  budget: number;
}

/** Table I of Mugel et al., as clusters × periods × bits × budget. */
const PRESETS: Record<string, string> = {
  XS: '3x2x1x2',
  S: '4x5x1x3',
  M: '4x7x1x3',
  L: '8x17x2x5',
  XL: '8x29x2x10',
  XXL: '8x53x3x15',
};

export const SIZE_NAMES = Object.keys(PRESETS);

/** A preset's name, or CLUSTERSxPERIODSxBITSxBUDGET. */
export function parseSize(text: string): Size {
  const upper = text.trim().toUpperCase();
  const preset = Object.hasOwn(PRESETS, upper);
  const numbers = /^(\d+)x(\d+)x(\d+)x(\d+)$/i
    .exec(preset ? PRESETS[upper] : upper)
    ?.slice(1)
    .map(Number);
  if (!numbers || numbers.includes(0)) {
    throw new InputError({
      cause: `"${text}" is not a size`,
      fix: `Choose from ${SIZE_NAMES.join(', ')}, or write CLUSTERSxPERIODSxBITSxBUDGET, such as 6x24x2x8`,
    });
  }
  const [clusters, periods, bits, budget] = numbers;
  checkLimit(bits, MOST_HOLDING_BITS, 'bits for a holding', `Lower the third number in ${text}`);
  checkLimit(periods, LIMITS.periods, 'periods', `Lower the second number in ${text}`);
  return { name: preset ? upper : numbers.join('x'), clusters, periods, bits, budget };
}

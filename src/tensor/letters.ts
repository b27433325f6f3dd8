// The operators on one site as real matrices. Y itself is i times the matrix here, so a pair of them brings a factor −1.
import { range } from '../core/arrays.js';
import type { WeightedString } from '../state/observable.js';

export type LetterEntry = [bra: number, ket: number, value: number];

// prettier-ignore
export const QUBIT_LETTERS: Record<string, LetterEntry[]> = {
  I: [[0, 0, 1], [1, 1, 1]],
  X: [[1, 0, 1], [0, 1, 1]],
  Y: [[1, 0, 1], [0, 1, -1]],
  Z: [[0, 0, 1], [1, 1, -1]],
  N: [[1, 1, 1]],
};

/** N on a site whose levels stand for `least`, `least` + 1, and so on. */
export const numberEntries = (least: number, levels: number): LetterEntry[] =>
  range(levels).map((s) => [s, s, least + s]);

const countOfY = ({ letters }: WeightedString): number => letters.split('Y').length - 1;

export const isImaginary = (string: WeightedString): boolean => countOfY(string) % 2 === 1;

/** A string that is not imaginary, with the weight that goes with the real matrices. */
export const inRealForm = (string: WeightedString): WeightedString =>
  countOfY(string) % 4 === 0 ? string : { ...string, weight: -string.weight };

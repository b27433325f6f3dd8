// The means of Pauli strings, and the gradient of a weighted sum of them. Strings that begin alike share their work: each
// bond has a node for every distinct beginning, which is that much of a string between the state's ket and its bra.
//
//   node ─ a step: one more letter ─▶ a node of the next bond          node ─ an end: the last letter, and the gram ─▶ a mean
import { get, getInt, set } from '../shared/memory';
import { entry, Site, siteAt, siteCount } from './chain';
import { addScaled, sumOfProducts } from './complex';
import { addAngleDerivatives } from './exact';
import { actOn, joinRight, takeBack, throughBra, throughKet } from './transfer';

/** I, X, Y, Z and N, as complex 2 × 2 matrices. */
const LETTERS = 5;
// prettier-ignore
const MATRICES = memory.data<f64>([
  1, 0, 0, 0, 0, 0, 1, 0,
  0, 0, 1, 0, 1, 0, 0, 0,
  0, 0, 0, -1, 0, 1, 0, 0,
  1, 0, 0, 0, 0, 0, -1, 0,
  0, 0, 0, 0, 0, 0, 1, 0,
], 16);

/** A step or an end. Step k of a site makes node k of the next bond, and step 0 is the identity's. Only an end has a string. */
@unmanaged
class Edge {
  node: i32;
  letter: i32;
  string: i32;
}

@unmanaged
class Strings {
  /** The steps of site j are edges starts[2j] … starts[2j + 1] − 1, and its ends follow them. */
  starts: usize;
  edges: usize;
  /** Bond j's matrices begin at complex number offsets[j] of `matrices`: a sum for each letter, and then its nodes. */
  offsets: usize;
  matrices: usize;
  /** For each string: its mean, or for a gradient its weight. */
  values: usize;
  /** Room for 21 + 2 · mostNodes matrices of `square` complex numbers, the square of the largest bond. */
  scratch: usize;
  square: i32;
  mostNodes: i32;
}

function edgeAt(strings: Strings, index: i32): Edge {
  return changetype<Edge>(strings.edges + <usize>index * offsetof<Edge>());
}

/** The weighted sum of the nodes from which strings end here in a letter. For I, it is that of the strings that have ended. */
function sumAt(strings: Strings, bond: i32, letter: i32): usize {
  const size = siteAt(bond).mostLeft;
  return entry(strings.matrices, getInt(strings.offsets, bond) + letter * size * size);
}

function nodeAt(strings: Strings, bond: i32, node: i32): usize {
  return sumAt(strings, bond, LETTERS + node);
}

/** The scratch: the site's tensor under each letter, three more tensors, each letter's closing, and two bonds' nodes. */
function tensorRoom(strings: Strings, index: i32): usize {
  return entry(strings.scratch, 2 * index * strings.square);
}

const HALF = LETTERS,
  PULLED = LETTERS + 1,
  BY_TENSOR = LETTERS + 2;

function closing(strings: Strings, letter: i32): usize {
  return entry(strings.scratch, (2 * (BY_TENSOR + 1) + letter) * strings.square);
}

/** All that follows a node, to the end of the chain, with the weights. Two neighbouring bonds take turns with their room. */
function sequelAt(strings: Strings, bond: i32, node: i32): usize {
  return closing(strings, LETTERS + (bond & 1) * strings.mostNodes + node);
}

function actWithLetters(strings: Strings, site: Site): void {
  for (let letter = 0; letter < LETTERS; letter++)
    actOn(site, entry(MATRICES, 4 * letter), site.tensor, tensorRoom(strings, letter), false);
}

/** A letter's closing is that letter here, and the identity on every later site. */
function findClosings(strings: Strings, index: i32): void {
  if (getInt(strings.starts, 2 * index + 1) == getInt(strings.starts, 2 * index + 2)) return;
  const site = siteAt(index),
    half = tensorRoom(strings, HALF);
  for (let letter = 1; letter < LETTERS; letter++)
    takeBack(
      site,
      site.tensor,
      siteAt(index + 1).gram,
      tensorRoom(strings, letter),
      half,
      closing(strings, letter),
      false,
    );
}

function advance(strings: Strings, site: Site, before: usize, letter: i32, after: usize, adding: bool): void {
  throughKet(site, before, site.tensor, tensorRoom(strings, HALF));
  throughBra(site, tensorRoom(strings, HALF), tensorRoom(strings, letter), after, adding);
}

/** Writes the means of the strings that end at sites first … end − 1. The call before must have ended at `first`. */
export function expectStrings(strings: Strings, first: i32, end: i32): void {
  if (first == 0) v128.store(nodeAt(strings, 0, 0), f64x2(1, 0));
  for (let index = first; index < end; index++) {
    const site = siteAt(index),
      firstStep = getInt(strings.starts, 2 * index),
      firstEnd = getInt(strings.starts, 2 * index + 1);
    actWithLetters(strings, site);
    findClosings(strings, index);
    for (let k = firstStep; k < getInt(strings.starts, 2 * index + 2); k++) {
      const edge = edgeAt(strings, k),
        node = nodeAt(strings, index, edge.node);
      if (k < firstEnd) advance(strings, site, node, edge.letter, nodeAt(strings, index + 1, k - firstStep), false);
      else {
        const mean = sumOfProducts(node, 1, closing(strings, edge.letter), 1, site.left * site.left, false);
        set(strings.values, edge.string, f64x2.extract_lane(mean, 0));
      }
    }
  }
}

/** Works out the sums of sites first … end − 1, once `expectStrings` has passed them and the weights are in place. */
export function weighStrings(strings: Strings, first: i32, end: i32): void {
  if (first == 0) v128.store(sumAt(strings, 0, 0), f64x2.splat(0));
  for (let index = first; index < end; index++) {
    const site = siteAt(index),
      size = site.left * site.left;
    actWithLetters(strings, site);
    memory.fill(sumAt(strings, index, 1), 0, (<usize>((LETTERS - 1) * size)) << 4);
    for (let k = getInt(strings.starts, 2 * index + 1); k < getInt(strings.starts, 2 * index + 2); k++) {
      const edge = edgeAt(strings, k);
      // The derivative in a tensor is twice that through the bra alone, since the sum is Hermitian.
      const weight = 2 * get(strings.values, edge.string);
      addScaled(sumAt(strings, index, edge.letter), weight, nodeAt(strings, index, edge.node), size);
    }
    for (let letter = 0; letter < LETTERS; letter++)
      advance(strings, site, sumAt(strings, index, letter), letter, sumAt(strings, index + 1, 0), letter > 0);
  }
}

/** Adds to the derivative in the site's tensor what one letter gives, between these matrices on its two bonds. */
function pull(strings: Strings, site: Site, before: usize, letter: i32, after: usize): void {
  throughKet(site, before, site.tensor, tensorRoom(strings, HALF));
  joinRight(site, tensorRoom(strings, HALF), after, tensorRoom(strings, PULLED));
  actOn(site, entry(MATRICES, 4 * letter), tensorRoom(strings, PULLED), tensorRoom(strings, BY_TENSOR), true);
}

/** Adds the derivative in each angle of an exact chain's sites end − 1 down to `first`, after `weighStrings` has passed all. */
export function addStringsGradient(strings: Strings, byAngle: usize, first: i32, end: i32): void {
  const square = (<usize>strings.square) << 4;
  if (end == siteCount) v128.store(sequelAt(strings, end, 0), f64x2.splat(0));
  for (let index = end - 1; index >= first; index--) {
    const site = siteAt(index),
      firstStep = getInt(strings.starts, 2 * index),
      firstEnd = getInt(strings.starts, 2 * index + 1),
      nodes = index == 0 ? 1 : getInt(strings.starts, 2 * index - 1) - getInt(strings.starts, 2 * index - 2);
    actWithLetters(strings, site);
    findClosings(strings, index);
    memory.fill(tensorRoom(strings, BY_TENSOR), 0, 2 * square);
    memory.fill(sequelAt(strings, index, 0), 0, <usize>nodes * square);
    for (let letter = 0; letter < LETTERS; letter++)
      pull(strings, site, sumAt(strings, index, letter), letter, siteAt(index + 1).gram);
    for (let k = firstStep; k < getInt(strings.starts, 2 * index + 2); k++) {
      const edge = edgeAt(strings, k),
        sequel = sequelAt(strings, index, edge.node);
      if (k >= firstEnd) {
        addScaled(sequel, 2 * get(strings.values, edge.string), closing(strings, edge.letter), site.left * site.left);
        continue;
      }
      const later = sequelAt(strings, index + 1, k - firstStep);
      pull(strings, site, nodeAt(strings, index, edge.node), edge.letter, later);
      takeBack(site, site.tensor, later, tensorRoom(strings, edge.letter), tensorRoom(strings, HALF), sequel, true);
    }
    addAngleDerivatives(site, tensorRoom(strings, BY_TENSOR), byAngle);
  }
}

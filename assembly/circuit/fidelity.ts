// The gradient of |⟨anchor|ψ⟩|², where the anchor is an earlier state of the same exact chain.
import { allocate } from '../shared/memory';
import { complexes, entry, siteAt, siteCount } from './chain';
import { addAngleDerivatives } from './exact';
import { joinRight, takeBack, throughBra, throughKet } from './transfer';

/** For each bond: the address of the overlap [anchor][ψ] of all earlier sites, which the anchor's next tensor follows. */
let records: usize;
let half: usize, byTensor: usize, after: usize;

function overlapAt(bond: i32): usize {
  return load<usize>(records + ((<usize>bond) << 2));
}

function anchorAt(index: i32): usize {
  return entry(overlapAt(index), siteAt(index).left * siteAt(index).left);
}

/** Makes the present state the anchor. */
export function setAnchor(mostBond: i32): void {
  if (records == 0) {
    records = allocate((<usize>(siteCount + 1)) << 2);
    for (let index = 0; index <= siteCount; index++) {
      const site = siteAt(index);
      store<usize>(records + ((<usize>index) << 2), complexes(site.left * (site.left + 2 * site.right)));
    }
    store<f64>(overlapAt(0), 1);
    half = complexes(2 * mostBond * mostBond);
    byTensor = complexes(2 * mostBond * mostBond);
    after = complexes(mostBond * mostBond);
  }
  for (let index = 0; index < siteCount; index++) {
    const site = siteAt(index);
    memory.copy(anchorAt(index), site.tensor, (<usize>(2 * site.left * site.right)) << 4);
  }
}

export function addFidelityGradient(byAngle: usize): void {
  for (let index = 0; index < siteCount; index++) {
    const site = siteAt(index);
    throughKet(site, overlapAt(index), anchorAt(index), half);
    throughBra(site, half, site.tensor, overlapAt(index + 1), false);
  }
  // With o = ⟨ψ|anchor⟩, the derivative of |o|² in a tensor is 2 · conj(o) times that of o in the tensor's conjugate.
  v128.store(after, f64x2.mul(v128.load(overlapAt(siteCount)), f64x2(2, -2)));
  for (let index = siteCount - 1; index >= 0; index--) {
    const site = siteAt(index);
    throughKet(site, overlapAt(index), anchorAt(index), half);
    joinRight(site, half, after, byTensor);
    addAngleDerivatives(site, byTensor, byAngle);
    takeBack(site, anchorAt(index), after, site.tensor, half, after, false);
  }
}

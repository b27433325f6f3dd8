// The sparse part of the effective Hamiltonian: any real MPO, such as a driver or a spin chain. Its channels may link any
// two sectors. It does not know which moves conserve the charges: the blocks that would change one are simply not there.
// A channel's operator need not be symmetric, so its environment is always [ket][bra], behind and ahead.
import { add, at, doubles, get, getInt, ints, setInt } from '../shared/memory';
import { addScaled, clear, dot, scale } from '../shared/vectors';
import { Block, Centre } from './centre';
import { SparseEntry, FIRST_MOVING, padded, Room } from './network';
import { Objective } from './objective';
import {
  addBlockProduct,
  addCombinations,
  addDots,
  addOuterProducts,
  addRows,
  setCombinations,
} from '../shared/products';

/** From this many states in a sector on, its product with an environment is made once for all the entries that use it. */
const LARGE_SECTOR = 6;

/** One block of the state times one block of the environment behind, added to one block of `applied`. */
class Move {
  from: i32 = 0;
  to: i32 = 0;
  toStep: i32 = 0;
  /** 0 stands for the identity. */
  environment: usize = 0;
  /** The block has `count` states ahead, and goes from `kets` states behind to `bras`. */
  count: i32 = 0;
  kets: i32 = 0;
  bras: i32 = 0;
  value: f64 = 0;
  /** Where the product lies among the shared ones, or −1; and whether this move is the first to need it. */
  product: i32 = -1;
  isFirst: bool = false;
  /** Its place among the images, and whether it leaves its block where it is. */
  image: i32 = 0;
  stays: bool = false;
}

/** What one channel adds to one target: rows [r][row(s', l')], of which only r = first … end − 1 are not zero. */
class Image {
  first: i32 = 0;
  end: i32 = 0;
  offset: i32 = 0;
  weight: f64 = 0;
}

export class Sparse {
  private moves: Move[] = [];
  private moveCount: i32 = 0;
  /** For each target, the carried channels and then the finished terms. */
  private images: Image[] = [];
  private imagesPerTarget: i32;
  private targetCount: i32 = 0;
  private applied: Room = new Room();
  private length: i32 = 0;
  /** The sectors that a channel links to sector q behind: links[linkStarts[channel · sectors + q] …]. */
  private linkStarts: usize;
  private links: usize;
  private norms: usize;
  private products: Room = new Room();
  private productsLength: i32 = 0;
  /** For the block being listed: where its product with each channel and sector lies, or −1. */
  private productOf: usize;

  constructor(private centre: Centre) {
    const network = centre.network;
    this.imagesPerTarget = network.carriedChannels + 1;
    this.linkStarts = ints(network.carriedChannels * network.capacity + 1);
    this.links = ints(network.carriedChannels * network.capacity * network.capacity);
    this.norms = doubles(this.imagesPerTarget);
    this.productOf = ints(network.carriedChannels * network.capacity);
  }

  @inline private environmentBehind(channel: i32, ket: i32, bra: i32): usize {
    const behind = this.centre.behind;
    const states = behind.states;
    return at(behind.moving.address, (channel * states + behind.first(ket)) * states + behind.first(bra));
  }

  /** Lists the blocks of the environment behind that are not zero. */
  findLinks(): void {
    const behind = this.centre.behind;
    const states = behind.states;
    let count = 0;
    for (let channel = 0; channel < this.centre.network.carriedChannels; channel++) {
      for (let ket = 0; ket < behind.sectors; ket++) {
        setInt(this.linkStarts, channel * behind.sectors + ket, count);
        for (let bra = 0; bra < behind.sectors; bra++) {
          const block = this.environmentBehind(channel, ket, bra);
          let isZero = true;
          for (let i = behind.count(ket) - 1; isZero && i >= 0; i--)
            for (let j = behind.count(bra) - 1; isZero && j >= 0; j--) isZero = get(block, i * states + j) == 0;
          if (!isZero) setInt(this.links, count++, bra);
        }
      }
    }
    setInt(this.linkStarts, this.centre.network.carriedChannels * behind.sectors, count);
  }

  /** `channel` is the moving channel behind, or −1 for the identity. */
  private addMove(ket: Block, braSector: i32, braLevel: i32, image: i32, channel: i32, value: f64): void {
    const centre = this.centre;
    const index = centre.blockIndex(braSector, braLevel);
    if (index < 0) return;
    const bra = centre.blocks[index];
    // A finished term meets the identity ahead, which keeps the label.
    if (bra.target >= this.targetCount || (image == this.imagesPerTarget - 1 && bra.target != ket.target)) return;
    if (this.moveCount == this.moves.length) this.moves.push(new Move());
    const first = centre.ahead.first(ket.target);
    const move = this.moves[this.moveCount++];
    move.from = centre.offset(ket);
    move.toStep = padded(centre.targets[bra.target].rows);
    move.to = first * move.toStep + bra.row;
    move.environment = channel < 0 ? 0 : this.environmentBehind(channel, ket.sector, braSector);
    move.count = centre.ahead.count(ket.target);
    move.kets = centre.behind.count(ket.sector);
    move.bras = centre.behind.count(braSector);
    move.value = value;
    move.stays = bra == ket;
    move.product = -1;
    if (channel >= 0 && move.kets >= LARGE_SECTOR) this.share(move, channel * centre.behind.sectors + braSector);
    const reached = this.images[(move.image = bra.target * this.imagesPerTarget + image)];
    reached.first = min(reached.first, first);
    reached.end = max(reached.end, first + move.count);
  }

  /** One move for each block of a channel's environment behind that is not zero. */
  @inline private addLinkedMoves(ket: Block, braLevel: i32, image: i32, channel: i32, value: f64): void {
    const slot = channel * this.centre.behind.sectors + ket.sector;
    for (let link = getInt(this.linkStarts, slot); link < getInt(this.linkStarts, slot + 1); link++)
      this.addMove(ket, getInt(this.links, link), braLevel, image, channel, value);
  }

  private share(move: Move, slot: i32): void {
    move.isFirst = getInt(this.productOf, slot) < 0;
    if (move.isFirst) {
      setInt(this.productOf, slot, this.productsLength);
      this.productsLength += move.count * padded(move.bras);
    }
    move.product = getInt(this.productOf, slot);
  }

  /** Lists where the operator takes each live block: among the sectors ahead, or if `beyond`, its open terms to every target. */
  listMoves(beyond: bool): void {
    const centre = this.centre;
    const network = centre.network;
    const kind = centre.site.kind;
    const finished = this.imagesPerTarget - 1;
    this.targetCount = beyond ? centre.targetCount : centre.ahead.sectors;
    const imageCount = this.targetCount * this.imagesPerTarget;
    while (this.images.length < imageCount) this.images.push(new Image());
    for (let k = 0; k < imageCount; k++) {
      this.images[k].first = network.capacity;
      this.images[k].end = 0;
    }
    this.moveCount = this.productsLength = 0;
    for (let k = 0; k < centre.blockCount; k++) {
      const block = centre.blocks[k];
      if (!centre.isLive(block)) continue;
      if (centre.behind.count(block.sector) >= LARGE_SECTOR)
        memory.fill(this.productOf, 0xff, (network.carriedChannels * centre.behind.sectors) << 2);
      for (let e = getInt(kind.entryStarts, block.level); e < getInt(kind.entryStarts, block.level + 1); e++) {
        const entry = changetype<SparseEntry>(kind.entries + e * offsetof<SparseEntry>());
        const from = network.rightwards ? entry.left : entry.right;
        const to = network.rightwards ? entry.right : entry.left;
        const image = to < FIRST_MOVING ? finished : to - FIRST_MOVING;
        if (beyond && image == finished) continue;
        const value = entry.driven ? -network.driverStrength * entry.value : entry.value;
        if (from < FIRST_MOVING) this.addMove(block, block.sector, entry.bra, image, -1, value);
        else this.addLinkedMoves(block, entry.bra, image, from - FIRST_MOVING, value);
      }
      if (network.hasObjective || beyond) continue;
      // The energy behind meets the identity ahead, and the reverse.
      this.addLinkedMoves(block, block.level, finished, network.movingChannels, 1);
      this.addMove(block, block.sector, block.level, network.movingChannels, -1, 1);
    }
    this.length = 0;
    for (let k = 0; k < imageCount; k++) {
      const image = this.images[k];
      const step = padded(centre.targets[k / this.imagesPerTarget].rows);
      if (image.end == 0) image.first = 0;
      image.offset = this.length;
      this.length += (image.end - image.first) * step;
    }
    this.applied.resize(this.length);
    this.products.resize(this.productsLength);
    for (let k = 0; k < this.moveCount; k++) {
      const image = this.images[this.moves[k].image];
      this.moves[k].to += image.offset - image.first * this.moves[k].toStep;
    }
  }

  /** applied[b][r][s' l'] = Σ behind[(a)][(l)][l'] · W[(a)][b][s'][(s)] · x[r][(s l)] */
  private enlarge(state: usize): void {
    const stride = this.centre.stride;
    const states = this.centre.behind.states;
    clear(this.applied.address, this.length);
    for (let k = 0; k < this.moveCount; k++) {
      const move = this.moves[k];
      const from = at(state, move.from);
      const to = at(this.applied.address, move.to);
      if (move.environment == 0) {
        addRows(to, move.toStep, move.count, move.value, from, stride, move.kets);
      } else if (move.product < 0) {
        // prettier-ignore
        addBlockProduct(to, move.toStep, move.count, move.value, from, stride, move.environment, states, move.kets, move.bras);
      } else {
        const product = at(this.products.address, move.product);
        const step = padded(move.bras);
        if (move.isFirst)
          setCombinations(product, step, move.count, from, stride, 1, move.environment, states, move.kets, step);
        addRows(to, move.toStep, move.count, move.value, product, step, move.bras);
      }
    }
  }

  /** Adds this part's diagonal to `out`, by r. */
  addDiagonal(out: usize): void {
    const centre = this.centre;
    const states = centre.ahead.states;
    for (let k = 0; k < this.moveCount; k++) {
      const move = this.moves[k];
      if (!move.stays) continue;
      const channel = move.image % this.imagesPerTarget;
      const first = move.from / centre.stride;
      for (let r = 0; r < move.count; r++) {
        const place = (channel * states + first + r) * states + first + r;
        const factor = move.value * (channel == this.imagesPerTarget - 1 ? 1 : get(centre.ahead.moving.address, place));
        for (let l = 0; l < move.kets; l++) {
          const behind = move.environment == 0 ? 1 : get(move.environment, l * (centre.behind.states + 1));
          add(out, move.from + r * centre.stride + l, factor * behind);
        }
      }
    }
  }

  /** out[r'][s' l'] += Σ ahead[(b)][(r)][r'] · applied[(b)][(r)][s' l'] */
  apply(state: usize, out: usize): void {
    const centre = this.centre;
    const ahead = centre.ahead;
    const states = ahead.states;
    this.enlarge(state);
    for (let k = 0; k < ahead.sectors; k++) {
      const step = padded(centre.targets[k].rows);
      const rows = at(out, ahead.first(k) * centre.stride);
      for (let channel = 0; channel < this.imagesPerTarget; channel++) {
        const image = this.images[k * this.imagesPerTarget + channel];
        const applied = at(this.applied.address, image.offset);
        if (image.end == 0) continue;
        if (channel == this.imagesPerTarget - 1) {
          for (let r = 0; r < ahead.count(k); r++)
            addScaled(at(rows, r * centre.stride), 1, at(applied, r * step), step);
          continue;
        }
        const factors = at(ahead.moving.address, (channel * states + image.first) * states + ahead.first(k));
        const kets = image.end - image.first;
        addCombinations(rows, centre.stride, ahead.count(k), factors, 1, states, applied, step, kets, step);
      }
    }
  }

  /** ahead[b][r][r'] = Σ A[r'][(s' l')] · applied[b][r][(s' l')]. Finished terms join the energy's channel. */
  growEnvironment(objective: Objective): void {
    const centre = this.centre;
    const ahead = centre.ahead;
    const states = ahead.states;
    const network = centre.network;
    const tensor = centre.site.tensor.address;
    const size = network.carriedChannels * states * states;
    this.enlarge(tensor);
    // A shared product reads whole vectors of four, and so may run past the last row.
    ahead.moving.resize(size + 3);
    clear(ahead.moving.address, size);
    for (let k = 0; k < ahead.sectors; k++) {
      const step = padded(centre.targets[k].rows);
      const bras = at(tensor, ahead.first(k) * centre.stride);
      for (let channel = 0; channel < this.imagesPerTarget; channel++) {
        const image = this.images[k * this.imagesPerTarget + channel];
        const applied = at(this.applied.address, image.offset);
        const isFinished = channel == this.imagesPerTarget - 1;
        // What would meet the energy ahead is the identity, which is not stored.
        if (image.end == 0 || (channel == network.movingChannels && !isFinished)) continue;
        if (!(isFinished && network.hasObjective)) {
          const matrix = min(channel, network.movingChannels);
          const out = at(ahead.moving.address, (matrix * states + image.first) * states + ahead.first(k));
          addDots(out, states, applied, step, image.end - image.first, bras, centre.stride, ahead.count(k), step);
          continue;
        }
        for (let bra = 0; bra < ahead.count(k); bra++)
          for (let ket = 0; ket < ahead.count(k); ket++)
            add(
              objective.energyAhead(k, bra, ket),
              0,
              dot(at(bras, bra * centre.stride), at(applied, ket * step), step),
            );
      }
    }
  }

  /**
   * Makes the vectors of the subspace expansion: each moving channel applied to the state, scaled to the norm² `weight`.
   * They alone can reach a label that the bond does not have yet.
   */
  expand(state: usize, weight: f64, traces: usize): void {
    const centre = this.centre;
    const channels = centre.network.movingChannels;
    this.listMoves(true);
    this.enlarge(state);
    clear(this.norms, channels);
    for (let k = 0; k < this.targetCount; k++) {
      for (let channel = 0; channel < channels; channel++) {
        const image = this.images[k * this.imagesPerTarget + channel];
        const vectors = at(this.applied.address, image.offset);
        image.weight = dot(vectors, vectors, (image.end - image.first) * padded(centre.targets[k].rows));
        add(this.norms, channel, image.weight);
      }
    }
    for (let k = 0; k < this.targetCount; k++) {
      for (let channel = 0; channel < channels; channel++) {
        const image = this.images[k * this.imagesPerTarget + channel];
        const share = get(this.norms, channel) < 1e-200 ? 0 : weight / get(this.norms, channel);
        scale(
          at(this.applied.address, image.offset),
          Math.sqrt(share),
          (image.end - image.first) * padded(centre.targets[k].rows),
        );
        add(traces, k, share * image.weight);
      }
    }
  }

  /** Adds the outer products of those vectors to the lower triangle of one target's density matrix. */
  addExpansion(target: i32, density: usize): void {
    const rows = this.centre.targets[target].rows;
    for (let channel = 0; channel < this.centre.network.movingChannels; channel++) {
      const image = this.images[target * this.imagesPerTarget + channel];
      if (image.end > 0)
        addOuterProducts(density, rows, at(this.applied.address, image.offset), padded(rows), image.end - image.first);
    }
  }
}

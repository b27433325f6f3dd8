import { clear } from '../shared/vectors';
import { Centre } from './centre';
import { Sparse } from './sparse';
import { Objective } from './objective';

/** The effective Hamiltonian of the centre: the diagonal objective and the sparse part, between the two environments. */
export class Hamiltonian {
  objective: Objective;
  sparse: Sparse;

  constructor(public centre: Centre) {
    this.objective = new Objective(centre);
    this.sparse = new Sparse(centre);
  }

  @inline private get hasObjective(): bool {
    return this.centre.network.hasObjective;
  }

  /** Moves to a site. */
  open(position: i32): void {
    this.centre.visit(position);
    if (this.hasObjective) this.objective.readOperator();
    this.sparse.findLinks();
    this.join();
  }

  /** Stays at the site, whose bond ahead has new states. */
  reopen(position: i32): void {
    this.centre.visit(position);
    this.join();
  }

  private join(): void {
    if (this.hasObjective) this.objective.join();
    this.sparse.listMoves(false);
  }

  apply(state: usize, out: usize): void {
    clear(out, this.centre.length);
    if (this.hasObjective) this.objective.apply(state, out);
    this.sparse.apply(state, out);
  }

  /** The preconditioner, by r; Infinity in the padding. */
  diagonal(out: usize): void {
    this.centre.fill(out, 0, Infinity);
    if (this.hasObjective) this.objective.addDiagonal(out);
    if (!this.centre.network.isDriver) this.sparse.addDiagonal(out);
  }

  /** Makes the environment of the bond ahead, from the one behind and the site's tensor. */
  growEnvironment(): void {
    if (this.hasObjective) this.objective.growEnvironment();
    this.sparse.growEnvironment(this.objective);
  }
}

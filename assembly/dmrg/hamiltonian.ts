import { clear } from '../shared/vectors';
import { Centre } from './centre';
import { Driver } from './driver';
import { Objective } from './objective';

/** The effective Hamiltonian of the centre: the objective and the driver, between the two environments. */
export class Hamiltonian {
  objective: Objective;
  driver: Driver;

  constructor(public centre: Centre) {
    this.objective = new Objective(centre);
    this.driver = new Driver(centre);
  }

  /** Moves to a site. */
  open(position: i32): void {
    this.centre.visit(position);
    this.objective.readOperator();
    this.driver.findLinks();
    this.objective.join();
    this.driver.listMoves(false);
  }

  /** Stays at the site, whose bond ahead has new states. */
  reopen(position: i32): void {
    this.centre.visit(position);
    this.objective.join();
    this.driver.listMoves(false);
  }

  apply(state: usize, out: usize): void {
    clear(out, this.centre.length);
    this.objective.apply(state, out);
    this.driver.apply(state, out);
  }

  /** Makes the environment of the bond ahead, from the one behind and the site's tensor. */
  growEnvironment(): void {
    this.objective.growEnvironment();
    this.driver.growEnvironment(this.objective);
  }
}

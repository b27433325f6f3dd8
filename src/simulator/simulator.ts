// One circuit on its engine, for callers that bring their own observables and angles.
import { hasCostLayer, type Circuit } from '../circuit/circuit.js';
import { dot } from '../core/arrays.js';
import type { Qubo } from '../qubo/qubo.js';
import { quboStrings, type SplitObservable, type WeightedString } from '../state/observable.js';
import type { BuiltInEngine } from './built-in-engine.js';
import { noGradient, openingBuiltIn, type Needs } from './choose-engine.js';
import { MOST_OPEN_ENGINES } from './defaults.js';
import { CannotSimulate, type Slope } from './engine.js';
import { KernelEngine } from './kernel-engine.js';
import { scaledCost, type ScaledCost } from './scaled-cost.js';
import { finish } from '../core/work.js';

/** The simulators that opened an engine last, oldest first. A program may keep more states than a process can have engines. */
const lastOpened: WeakRef<Simulator>[] = [];

/** The engine is opened when it is needed, and runs the circuit again only if it holds another state. */
export class Simulator {
  private opened: BuiltInEngine | undefined;
  /** The angles of the state that the engine holds, and its cost. */
  private prepared: Float64Array | undefined;
  private cost: Qubo | undefined;
  private readonly layers: ScaledCost | undefined;
  private readonly asStrings = new WeakMap<SplitObservable, WeightedString[]>();

  /** `layerCost` is the QUBO that cost layers apply, before it is scaled. */
  constructor(
    readonly circuit: Circuit,
    readonly needs: Needs = {},
    readonly layerCost?: Qubo,
  ) {
    this.layers = hasCostLayer(circuit) ? scaledCost(layerCost!) : undefined;
  }

  get engine(): BuiltInEngine {
    if (this.opened) return this.opened;
    this.opened = finish(openingBuiltIn(this.circuit, { ...this.needs, cost: this.layers?.cost }));
    if (lastOpened.push(new WeakRef(this)) > MOST_OPEN_ENGINES) lastOpened.shift()!.deref()?.close();
    return this.opened;
  }

  /** The cost that the engine itself must hold while it runs the circuit. In parts, cost layers are written out as gates. */
  private get ownLayers(): ScaledCost | undefined {
    return this.engine instanceof KernelEngine ? this.layers : undefined;
  }

  private useCost(cost: Qubo | undefined): void {
    if (!cost || cost === this.cost) return;
    this.cost = undefined;
    this.engine.setCost(cost);
    this.cost = cost;
  }

  /** The engine, holding the state at these angles. They must not be changed afterwards. */
  at(angles: Float64Array): BuiltInEngine {
    const { engine, prepared } = this;
    if (prepared === angles || (prepared && angles.every((angle, k) => angle === prepared[k]))) return engine;
    this.useCost(this.ownLayers?.cost);
    engine.prepare(angles);
    this.prepared = angles;
    return engine;
  }

  energy(angles: Float64Array, { qubo, strings }: SplitObservable): number {
    const engine = this.at(angles);
    const layers = qubo === this.layerCost ? this.ownLayers : undefined;
    this.useCost(layers?.cost ?? qubo);
    const mean = qubo ? engine.expectation() : 0;
    const weights = strings.map(({ weight }) => weight);
    return (
      (layers?.unscale(mean) ?? mean) +
      (strings.length > 0 ? dot(finish(engine.expectingStrings(strings)), weights) : 0)
    );
  }

  slope(angles: Float64Array, observable: SplitObservable): Slope {
    const [engine, layers, { qubo, strings }] = [this.at(angles), this.ownLayers, observable];
    if (engine.truncated)
      throw new CannotSimulate({
        cause: noGradient({ ...this.needs, gradientsFor: 'this' }),
        fix: 'Raise bondDimension, or use an optimiser that needs only energies',
      });
    this.useCost(layers?.cost ?? qubo);
    this.prepared = undefined;
    if (!layers || !qubo) return finish(engine.differentiatingStrings(strings, qubo !== undefined));
    if (qubo === this.layerCost && strings.length === 0) {
      const { value, gradient } = engine.gradient();
      return { value: layers.unscale(value), gradient: gradient.map((slope) => slope * layers.scale) };
    }
    // The engine's cost is that of the layers, so any other QUBO goes as strings.
    if (!this.asStrings.has(observable)) this.asStrings.set(observable, [...quboStrings(qubo), ...strings]);
    return finish(engine.differentiatingStrings(this.asStrings.get(observable)!, false));
  }

  /** Gives up the engine, with its threads and its memory. Any later use opens another. */
  close(): void {
    this.opened?.close();
    this.opened = this.prepared = this.cost = undefined;
  }
}

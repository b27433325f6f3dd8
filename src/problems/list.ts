import { unknownName } from '../core/errors.js';
import type { ProblemSpec } from '../model/trajectory.js';
import { dynamic } from './dynamic/model.js';
import { frictions } from './frictions/model.js';
import type { Model } from './model.js';
import { shares } from './shares/model.js';
import { strategies } from './strategies/model.js';

/** Every model, under the name that problem files and `--model` give it. */
export const MODELS = { dynamic, frictions, shares, strategies };

export type ModelName = keyof typeof MODELS;

export const DEFAULT_MODEL = 'dynamic' satisfies ModelName;

export function modelNamed(name: string): Model {
  if (Object.hasOwn(MODELS, name)) return MODELS[name as ModelName] as Model;
  throw unknownName(String(name), 'a model', Object.keys(MODELS), { path: 'model' });
}

export const modelOf = ({ model }: ProblemSpec): Model => modelNamed(model);

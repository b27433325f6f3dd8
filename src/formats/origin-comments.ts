// .qs and COO have no place for a sense or for labels. `convert` writes those as comments, which other tools pass over.
import type { Label, QuboOrigin } from '../qubo/origin.js';
import type { FieldReader } from '../table/fields.js';
import { labelSchema } from './plan-schema.js';
import type { QuboFile } from './qubo-entries.js';

const NEGATED = 'tensorfolio: negated; the objective to maximise is minus this energy';
const LABEL = 'tensorfolio: label ';

/** A label as JSON. dimod looks for `vartype=` in every comment, so a label's `=` and `:` are escaped. */
const labelJson = (label: Label): string => JSON.stringify(label).replaceAll('=', '\\u003d').replaceAll(':', '\\u003a');

export function* originComments(origin?: QuboOrigin): Generator<string> {
  if (origin?.input.sense === 'maximise') yield `# ${NEGATED}\n`;
  for (const label of origin?.labels ?? []) yield `# ${LABEL}${labelJson(label)}\n`;
}

/** Collects what `originComments` wrote. */
export class OriginComments {
  private negated = false;
  private readonly labels: Label[] = [];

  read(comment: string, reader: FieldReader): void {
    if (comment === NEGATED) this.negated = true;
    if (!comment.startsWith(LABEL)) return;
    try {
      this.labels.push(labelSchema.parse(JSON.parse(comment.slice(LABEL.length))));
    } catch {
      throw reader.error('this label cannot be read', 'Write it as JSON, or remove the comments that give labels');
    }
  }

  found(size: number, reader: FieldReader): Pick<QuboFile, 'negated' | 'labels'> {
    const { negated, labels } = this;
    if (labels.length === 0) return { negated };
    if (labels.length === size) return { negated, labels };
    throw reader.error(`the comments give ${labels.length} labels for ${size} variables`, 'Give one for each, or none');
  }
}

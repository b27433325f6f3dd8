import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { RACE_GROUPS, RACE_MODEL, RACE_PROBLEM, RACE_RUN } from '../settings/fields.js';
import type { Sheet } from '../tasks/sheet.js';
import type { SolverForm } from '../tasks/solver-forms.js';
import { Fields, Group, More, type Form } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob } from '../ui/use-job.js';
import { sourceKey, useRunOnArrival, type ViewProps } from './view.js';

function SolverList({ solvers, form }: { solvers: SolverForm[]; form: Form }): VNode {
  const ticked = form.values.solvers.split(',');
  const toggle = (toggled: string): void => {
    const names = solvers.map(({ name }) => name);
    form.set('solvers', names.filter((name) => ticked.includes(name) !== (name === toggled)).join());
  };
  return (
    <div class="solvers">
      {solvers.map(({ name, summary, fields }) => (
        <div key={name} class="solver">
          <div class="field toggle">
            <label for={`solver-${name}`}>{name}</label>
            <input
              id={`solver-${name}`}
              type="checkbox"
              checked={ticked.includes(name)}
              aria-describedby={`solver-${name}-help`}
              onChange={() => toggle(name)}
            />
            <small id={`solver-${name}-help`} title={summary}>
              {summary}.
            </small>
          </div>
          {ticked.includes(name) && fields.length > 0 && (
            <More title={`Options of ${name}`} fields={fields} form={form} />
          )}
        </div>
      ))}
    </div>
  );
}

export function RaceView(props: ViewProps): VNode {
  const { source, values, set } = props;
  const job = useJob<Sheet>();
  const solvers = useJob<SolverForm[]>();
  const key = sourceKey(source) + JSON.stringify(values);
  const run = (): void => job.start(key, (context) => viewWorkers.run('race', { source, values }, context));
  useRunOnArrival(props, job.key, run);
  useEffect(() => solvers.start('', () => viewWorkers.run('solverForms', undefined)), []);
  const form = { values, set, failure: job.failure };
  return (
    <Layout
      title="Race"
      lead="Tensor networks, quantum circuits and annealers plan the same portfolio over many periods. Watch each close in on the proven optimum."
      job={job}
      inputKey={key}
      onRun={run}
      fields={[...RACE_PROBLEM, ...RACE_MODEL, ...RACE_RUN]}
      controls={
        <>
          <Group title="Problem">
            <Fields fields={RACE_PROBLEM} form={form} />
            <More title="Risk, fee and limits" fields={[...RACE_MODEL, RACE_GROUPS]} form={form} />
            <More title="Seed and time" fields={RACE_RUN} form={form} />
          </Group>
          <Group title="Solvers">
            <SolverList solvers={solvers.output ?? []} form={form} />
          </Group>
        </>
      }
    />
  );
}

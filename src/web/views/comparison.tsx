// Race and Tables: the command `compare` on one size, and on many.
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { CLOCK, comparisonRequest, MODEL, RACE_PROBLEM, REPEATS, TARGET_GAP } from '../settings/comparison.js';
import { PRESET, QUBO_FORM, SIZES } from '../settings/problem.js';
import type { Request } from '../settings/request.js';
import { FIELDS } from '../settings/settings.js';
import type { Sheet } from '../tasks/sheet.js';
import type { SolverForm } from '../tasks/solver-forms.js';
import { Fields, Group, More, Tick, toggled, type Form } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { formOf, usePage } from '../ui/page.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob, useLoaded } from '../ui/use-job.js';

/** The ticked solvers, and under a fold the others. A solver keeps its place until the page is next opened. */
function SolverList({ solvers, form }: { solvers: SolverForm[]; form: Form }): VNode {
  const [list, names] = [form.values.solvers, solvers.map(({ name }) => name)];
  const { current: inSight } = useRef(list.split(','));
  const shown = (isInSight: boolean): VNode[] =>
    solvers
      .filter(({ name }) => inSight.includes(name) === isInSight)
      .map(({ name, summary, fields }) => {
        const isTicked = list.split(',').includes(name);
        return (
          <div key={name} class="solver">
            <Tick
              label={name}
              help={`${summary}.`}
              isTicked={isTicked}
              onToggle={() => form.set('solvers', toggled(list, name, names))}
            />
            {isTicked && fields.length > 0 && <More title={`Options of ${name}`} fields={fields} form={form} />}
          </div>
        );
      });
  const others = list.split(',').filter((name) => name && !inSight.includes(name));
  return (
    <>
      <div class="solvers">{shown(true)}</div>
      <More title="More solvers" fields={[]} form={form} set={others.length}>
        <div class="solvers">{shown(false)}</div>
      </More>
    </>
  );
}

function SizeList({ form }: { form: Form }): VNode {
  const [{ sizes }, names] = [form.values, SIZES.map(([name]) => name)];
  const ticked = sizes ? sizes.split(',') : names;
  return (
    <div class="sizes" role="group" aria-label="Sizes">
      {[...new Set([...names, ...ticked])].map((name) => (
        <Tick
          key={name}
          label={name}
          isTicked={ticked.includes(name)}
          isFixed={ticked.join() === name}
          onToggle={() => form.set('sizes', toggled(ticked.join(), name, names))}
        />
      ))}
    </div>
  );
}

interface Props {
  view: 'race' | 'tables';
  lead: string;
  /** The controls of the problem that are always in sight. */
  problem(form: Form): VNode;
}

function ComparisonView({ view, lead, problem }: Props): VNode {
  const [page, job] = [usePage(), useJob<Request, Sheet>()];
  const form = formOf(page, view, job.failure);
  const request = comparisonRequest(FIELDS[view], form.values, page.settings.market, page.files);
  const run = (): void => job.start(request, (context) => viewWorkers.run(view, request, context));
  useEffect(run, []);
  const { loaded: solvers = [] } = useLoaded(() => viewWorkers.run('solverForms', undefined), job.inputs);
  const ticked = solvers.filter(({ name }) => form.values.solvers.split(',').includes(name));
  return (
    <Layout
      {...{ view, lead, job, request }}
      onRun={run}
      fields={[...FIELDS[view], ...ticked.flatMap(({ fields }) => fields)]}
      controls={
        <>
          <Group title="Problem">
            {problem(form)}
            <More title="Risk, fee and limits" fields={MODEL} form={form} />
            <More title="Encoding and penalty" fields={QUBO_FORM} form={form} />
            <More title="Seed and time" fields={view === 'tables' ? [...CLOCK, TARGET_GAP] : CLOCK} form={form} />
          </Group>
          <Group title="Solvers">
            <SolverList solvers={solvers} form={form} />
          </Group>
        </>
      }
    />
  );
}

export const RaceView = (): VNode => (
  <ComparisonView
    view="race"
    lead="Tensor networks, quantum circuits and annealers plan the same portfolio over many periods. Watch each close in on the proven optimum."
    problem={(form) => <Fields fields={RACE_PROBLEM} form={form} />}
  />
);

export const TablesView = (): VNode => (
  <ComparisonView
    view="tables"
    lead="Sharpe ratio, profit, run time and gap of each solver, from 6 qubits to 1,272. Several seeds or windows give intervals."
    problem={(form) => (
      <>
        <SizeList form={form} />
        <Fields fields={[PRESET, ...REPEATS]} form={form} />
      </>
    )}
  />
);

import { InputError } from '../../../core/errors.js';
import { checkLimit } from '../../../core/size-limits.js';
import { couplingCount, expand, type Qubo } from '../../../qubo/qubo.js';
import type { Cloud } from '../../../solver/cloud.js';
import { isLoopback } from '../../http.js';
import type { PaidJobs } from '../paid-jobs.js';
import { bqmFile } from './bqm-file.js';
import type { DwaveClient, LeapSolver } from './client.js';

/** The file is built in memory, at 24 bytes a coupling. */
const MOST_COUPLINGS = 60_000_000;

export const takesBqm = ({ properties }: LeapSolver): boolean =>
  properties.category === 'hybrid' && properties.supported_problem_types.includes('bqm');

/**
 * The solver that the settings name, or else the newest hybrid BQM solver that is online. A JSON filter in place of a
 * name is ignored, since it may select a QPU.
 */
async function chooseSolver(client: DwaveClient): Promise<LeapSolver> {
  const { solver: wanted } = client.config;
  const named = wanted !== undefined && !wanted.startsWith('{');
  const usable = (await client.solvers()).filter(
    (solver) => takesBqm(solver) && solver.status.toUpperCase() === 'ONLINE',
  );
  usable.sort((a, b) => b.properties.version.localeCompare(a.properties.version, 'en', { numeric: true }));
  const chosen = usable.find(({ identity }) => !named || identity.name === wanted);
  if (chosen) return chosen;
  const cause = named
    ? `the configured solver ${wanted} is not a hybrid BQM solver that is online`
    : 'no hybrid BQM solver is online for this account';
  throw new InputError({
    cause,
    fix: usable.length > 0 ? `Set DWAVE_API_SOLVER to ${usable[0].identity.name}` : "Check the account's plan",
  });
}

/**
 * The shortest time limit that Leap accepts, interpolated between its [variables, seconds] points and flat beyond them.
 */
export function leastSeconds(points: [number, number][], variables: number): number {
  const above = points.findIndex(([count]) => count >= variables);
  if (above <= 0) return points.at(above)![1];
  const [[x0, y0], [x1, y1]] = points.slice(above - 1);
  return y0 + ((y1 - y0) * (variables - x0)) / (x1 - x0);
}

export async function solveOnLeap(
  client: DwaveClient,
  jobs: PaidJobs,
  qubo: Qubo,
  wanted: number | undefined,
  seed: number,
): ReturnType<Cloud['leap']> {
  const { identity, properties } = await chooseSolver(client);
  const smaller = 'Use a smaller problem, or the hybrid solver';
  checkLimit(qubo.size, properties.maximum_number_of_variables ?? Infinity, 'variables', smaller);
  checkLimit(
    qubo.size + couplingCount(qubo),
    Math.min(MOST_COUPLINGS, properties.maximum_number_of_biases ?? Infinity),
    'biases',
    smaller,
  );
  const seconds = Math.max(wanted ?? 0, leastSeconds(properties.minimum_time_limit ?? [[1, 3]], qubo.size));
  const file = bqmFile(expand(qubo));
  const problem = { solver: { name: identity.name }, type: 'bqm', params: { time_limit: seconds } };
  const { endpoint } = client.config;
  let upload: string | undefined;
  const { id, answer } = await jobs.run({
    service: 'dwave',
    http: client.http,
    summary: `${qubo.size} variables (${file.length} bytes) to ${identity.name}, for ${seconds} s`,
    request: { url: `${endpoint}problems/`, body: [problem], uploadBytes: file.length },
    identity: [endpoint, seed, seconds, file],
    seconds,
    submit: async (tag) => client.submit(problem, (upload ??= await client.upload(file)), tag),
    find: (tag) => client.find(tag),
    answer: (job) => client.samples(job, qubo.size),
  });
  const note = isLoopback(new URL(endpoint))
    ? 'The answer is from a local stand-in for D-Wave Leap, not the real service.'
    : "The answer is from D-Wave Leap's hybrid solver.";
  return {
    samples: answer.samples,
    note,
    details: { leapSolver: identity.name, job: id, timeLimit: seconds, chargedSeconds: answer.chargedSeconds },
  };
}

// A problem file is solved, as by `solve`. A result is scored on its problem, as by `score`, or else shown as it was stored.
import { score } from '../../catalogue/score.js';
import { solve } from '../../catalogue/solve.js';
import { findSolver, traitsOf } from '../../catalogue/solvers.js';
import { InputError, withPlace } from '../../core/errors.js';
import { parseJson } from '../../core/json.js';
import { given, text, type Values } from '../../flags/flag.js';
import { quboFlags } from '../../flags/problem.js';
import { formFlags, runFlags } from '../../flags/running.js';
import { parsePlan } from '../../formats/plan-text.js';
import { parseProblemText } from '../../formats/problem-text.js';
import type { Problem } from '../../problems/problem.js';
import type { Document } from '../../report/document.js';
import { resultDocument } from '../../report/documents/result.js';
import { scoreDocument } from '../../report/documents/score.js';
import { decodeText } from '../../table/text-encoding.js';
import { pathOf, type Given } from '../settings/files.js';
import { viewTask } from './command.js';
import { inputFiles } from './input-file.js';
import { chartCards, HINDSIGHT, jsonFile, SIMULATED, tableCards, type Findings } from './sheet.js';
import { storedDocument } from './stored-documents.js';

const FLAGS = { solver: text('<name>', ''), ...quboFlags, ...formFlags, ...runFlags };

const bytesOf = (file: Given): Promise<Uint8Array> => inputFiles(file)[0].bytes();

export const problemIn = async (file: Given, values: Values<typeof quboFlags>): Promise<Problem> =>
  parseProblemText(decodeText(await bytesOf(file)), pathOf(file), given(values, quboFlags));

function findingsOf(name: string, json: unknown, document: Document): Findings {
  const { title, data, cautions, summary, tables, notes, charts } = document;
  return {
    labels: [...(/synthetic/i.test(data) ? ['Synthetic data'] : []), ...(/hindsight/.test(data) ? [HINDSIGHT] : [])],
    ...{ cautions, notes, summary: [`${title}. Data: ${data}.`, ...summary] },
    cards: [...chartCards(charts?.() ?? []), ...tableCards(tables)],
    report: { name, json, document },
  };
}

async function scored(problem: Problem, file: Given, signal: AbortSignal): Promise<Findings> {
  const plan = await parsePlan(await bytesOf(file), pathOf(file), problem, {});
  const outcome = await score(problem, plan, { signal }).catch((error: unknown) => {
    throw withPlace(error, { file: pathOf(file) });
  });
  const { claim } = outcome;
  return {
    ...findingsOf('score', outcome, scoreDocument(problem, outcome, true)),
    cautions:
      claim?.matches === false
        ? [`${pathOf(file)} claims the objective ${claim.objective}, which does not match.`]
        : [],
  };
}

export const stored = viewTask('solve', FLAGS, async (command, { request, signal, show }) => {
  const [[problemFile] = [], [resultFile] = []] = [request.files.problem, request.files.stored];
  const json = resultFile && parseJson(decodeText(await bytesOf(resultFile)), pathOf(resultFile));
  const isResult = Object(json).format === 'tensorfolio.result';
  if (resultFile && !(problemFile && isResult)) {
    const { name, document } = storedDocument(json, pathOf(resultFile));
    const unchecked = `These figures are as ${pathOf(resultFile)} has them, and have not been worked out again.`;
    const cautions = [
      `${unchecked}${isResult ? ' Add its problem file to have the plan scored.' : ''}`,
      ...(document.cautions ?? []),
    ];
    return { ...findingsOf(name, json, document), cautions };
  }
  if (!problemFile) throw new InputError({ cause: 'No file is open', fix: 'Give a problem file or a result file' });
  const path = pathOf(problemFile);
  const problem = await problemIn(problemFile, command.values);
  if (resultFile)
    return {
      ...(await scored(problem, resultFile, signal)),
      commands: [command.line('score', quboFlags, [path, pathOf(resultFile)])],
    };

  const { values } = command;
  const solver = findSolver(values.solver ?? 'auto').name;
  show({ progress: `${solver} is solving ${path}`, summary: [], cards: [], notes: [] });
  const result = await solve(problem, { solver, ...given(values, formFlags), ...given(values, runFlags), signal });
  const findings = findingsOf('result', result, resultDocument(problem, result, true));
  return {
    ...findings,
    labels: [...findings.labels!, ...(traitsOf(solver).simulatesQuantum ? [SIMULATED] : [])],
    lacking: 'The plan is the best that the solver had found.',
    downloads: [jsonFile('Result file', 'result.json', result)],
    commands: [command.line('solve', FLAGS, [path])],
  };
});

// A request as a command. Its flags are parsed, cautioned and loaded by the command line's own code, and every sheet is
// finished here, so that no view can lose a warning.
import { counted } from '../../core/wording.js';
import { cautions } from '../../flags/cautions.js';
import type { Flags, Values } from '../../flags/flag.js';
import { pricesOf, sourceFlags } from '../../flags/prices.js';
import { shellWord, valuesOf, wordsOf, type Typed } from '../../flags/typed.js';
import type { Workspace } from '../../flags/workspace.js';
import type { PriceTable } from '../../market/prices.js';
import type { PriceOptions } from '../../market/read/options.js';
import type { Document } from '../../report/document.js';
import { pathOf } from '../settings/files.js';
import type { Request } from '../settings/request.js';
import type { Task } from '../workers/protocol.js';
import { firstLines, storedReport, type Findings, type Sheet } from './sheet.js';
import { workspaceOf } from './workspace.js';

/** The synthetic market of the last request, which is then the same table while its flags stay the same. */
let synthetic: { key: string; prices: PriceTable } | undefined;

export class Command<F extends Flags> {
  readonly workspace: Workspace;
  private readonly typed: Typed;
  private table: PriceTable | undefined;

  constructor(
    name: string,
    private readonly flags: F,
    private readonly request: Request,
  ) {
    this.typed = { ...request.typed };
    this.workspace = workspaceOf(request.files);
    [...request.unapplied, ...cautions(this.values, name)].forEach(this.workspace.remarks.onWarning);
  }

  get values(): Values<F & typeof sourceFlags> {
    return valuesOf({ ...sourceFlags, ...this.flags }, this.typed, this.workspace.remarks.onWarning);
  }

  private get paths(): string[] {
    return this.request.files.prices?.map(pathOf) ?? [];
  }

  /** Reads the prices. Market's slider knows no assets, so more clusters than assets then become one for each. */
  async prices(more: Pick<PriceOptions, 'keepPartial'> = {}): Promise<PriceTable> {
    const prices = await pricesOf(this.workspace, this.paths, this.values, more);
    const key = JSON.stringify(wordsOf(sourceFlags, this.typed));
    if (prices.synthetic && synthetic?.key !== key) synthetic = { key, prices };
    const { length } = prices.assets;
    if (Number(this.typed.clusters) > length) {
      this.workspace.remarks.onNote(
        `With ${counted(length, 'asset')} there cannot be ${this.typed.clusters} clusters, so each asset is one.`,
      );
      this.typed.clusters = String(length);
    }
    return (this.table = prices.synthetic ? synthetic!.prices : prices);
  }

  /** A line for a POSIX shell: a command on `operands`, with those of `flags` that were typed, and then `more`. */
  line(name: string, flags: Flags, operands = this.paths, ...more: string[]): string {
    return ['npx', 'tensorfolio', name, ...operands, ...wordsOf(flags, this.typed), ...more].map(shellWord).join(' ');
  }

  /** Whose prices they are. */
  get source(): string | undefined {
    if (!this.table) return undefined;
    const { assets, dates, source, synthetic: isSynthetic } = this.table;
    return `${counted(assets.length, 'asset')} from ${isSynthetic ? 'the ' : ''}${source}, on ${counted(dates.length, 'date')} from ${dates[0]} to ${dates.at(-1)}.`;
  }

  /** What the flags and the readers have said: their warnings as `cautions`, and their routine choices as `notes`. */
  get remarks(): { cautions: string[]; notes: string[] } {
    return this.workspace.remarks.shownIn({ summary: [], notes: [] });
  }

  sheet({ report, cautions: own = [], summary, notes, labels = [], ...findings }: Findings, isWhole: boolean): Sheet {
    const [{ remarks }, read, { source }] = [this.workspace, this.remarks.notes, this];
    const shown = remarks.shownIn({ cautions: own, summary, notes });
    const reported = (document: Document): Document => ({
      ...remarks.shownIn({ ...document, cautions: [...own, ...(document.cautions ?? [])] }),
      provenance: [
        ...(source ? [`Prices: ${source}`] : []),
        'Made in the playground of tensorfolio.',
        ...(findings.commands ?? []).map(
          (line) => `${isWhole ? 'Command' : 'It was stopped. To run it to its end'}: ${line}`,
        ),
      ],
    });
    return {
      ...findings,
      ...{ isWhole, source, read: firstLines(read) },
      labels: [...(this.table?.synthetic ? ['Synthetic data'] : []), ...labels],
      warnings: firstLines(shown.cautions),
      summary: shown.summary,
      notes: firstLines(shown.notes.filter((note) => !read.includes(note))),
      report: report && storedReport(report.name, report.json, reported(report.document)),
    };
  }
}

export interface Watched<Input> {
  request: Input;
  signal: AbortSignal;
  /** Shows the work so far. */
  show(findings: Findings): void;
}

/** The task behind a view. Its sheet is whole only if it ran to its end, and a failure keeps the warnings that came before it. */
export function viewTask<F extends Flags, Input extends Request = Request>(
  name: string,
  flags: F,
  work: (command: Command<F>, watched: Watched<Input>) => Promise<Findings>,
): Task<Input, Sheet> {
  return async (request, { signal, update }) => {
    const command = new Command(name, flags, request);
    try {
      const findings = await work(command, { request, signal, show: (part) => update(command.sheet(part, false)) });
      return command.sheet(findings, !signal.aborted);
    } catch (error) {
      throw Object.assign(Object(error), { warnings: firstLines(command.remarks.cautions) });
    }
  };
}

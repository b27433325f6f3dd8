// Runs another program and reads its lines. However it ends, none of its processes is left.
import { spawn, type ChildProcess, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../core/errors.js';
import type { Clock } from '../../core/clock.js';

export interface ProgramWork {
  /** The program and its arguments. No shell reads them. */
  command: string[];
  input: string;
  /** The most characters in one line. */
  longestLine: number;
  /** Gets each line of standard output. If it throws, the program is ended. */
  onLine(line: string): void;
}

/** The most that a program may print, on both of its outputs together. */
const MOST_CHARACTERS = 2 ** 28;

/** How much of the end of standard error is kept, to say why a program failed. */
const KEPT_CHARACTERS = 2000;

/** Milliseconds between asking a program to end and killing it, and for its last output to arrive. */
const GRACE = 100;

/** The longest wait that a timer takes, in milliseconds. */
const LONGEST_WAIT = 2 ** 31 - 1;

const HAS_GROUPS = process.platform !== 'win32';

/** Signals the program and whatever it has started. */
function signalAll(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (HAS_GROUPS) process.kill(-child.pid!, signal);
    else child.kill(signal);
  } catch {
    // They have all ended.
  }
}

/**
 * Kills a group of processes if this one dies first, in any way: its input is a pipe from here, which then closes.
 * It starts before the group, so that the group is not unguarded meanwhile, and reads the group's number from that pipe.
 */
function guard(): ChildProcess {
  const script = 'read -r group || exit; read -r _; kill -s KILL -- "-$group"';
  const shell = spawn('/bin/sh', ['-c', script], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  shell.stdin?.on('error', () => undefined);
  return shell.on('error', () => undefined);
}

/**
 * The group tells the guard its own number, and only then becomes the program, which so never runs unguarded.
 * The command is passed as arguments, which the shell does not read.
 */
function start(command: string[], watcher?: ChildProcess): ChildProcessWithoutNullStreams {
  // Python would hold back its lines until it ends, and so lose them at a time limit.
  // eslint-disable-next-line no-restricted-properties -- the environment is handed on, and never read
  const options = { detached: HAS_GROUPS, env: { PYTHONUNBUFFERED: '1', ...process.env } };
  if (watcher?.pid === undefined) return spawn(command[0], command.slice(1), options);
  return spawn('/bin/sh', ['-c', 'echo $$ >&3 && exec "$@" 3>&-', 'tensorfolio', ...command], {
    ...options,
    stdio: ['pipe', 'pipe', 'pipe', watcher.stdin],
  }) as ChildProcessWithoutNullStreams;
}

function crashReason(status: number | null, signal: string | null, errors: string): string {
  const lines = errors.split('\n').filter((line) => line.trim() !== '');
  const said = (lines.findLast((line) => /^\S*(error|exception)\b/i.test(line)) ?? lines.at(-1))?.trim().slice(0, 300);
  return `${signal ? `it was killed by ${signal}` : `it ended with status ${status}`}${said ? `: ${said}` : ''}`;
}

/** Runs a program until it ends or the clock stops. Gives the reason if it failed. */
export async function runProgram(work: ProgramWork, clock: Clock): Promise<string | undefined> {
  const watcher = HAS_GROUPS ? guard() : undefined;
  const child = start(work.command, watcher);
  if (child.pid === undefined) {
    watcher?.kill();
    return `it could not be started: ${messageOf((await once(child, 'error'))[0])}`;
  }
  const [exited, closed] = [once(child, 'exit'), once(child, 'close')];

  let failure: string | undefined;
  let [pending, errors, printed, isStopped] = ['', '', 0, false];
  const fail = (reason: string): void => {
    failure ??= reason;
    signalAll(child, 'SIGKILL');
  };
  const take = (line: string): void => {
    try {
      if (failure === undefined && line.trim() !== '') work.onLine(line);
    } catch (error) {
      fail(messageOf(error));
    }
  };
  const count = (text: string): void => {
    if ((printed += text.length) > MOST_CHARACTERS) fail(`it printed over ${MOST_CHARACTERS / 2 ** 20} MiB`);
  };
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    count(text);
    const lines = text.split('\n');
    lines[0] = pending + lines[0];
    pending = lines.pop()!;
    lines.forEach(take);
    if (pending.length > work.longestLine) fail('it printed a line far longer than any answer');
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    count(text);
    errors = (errors + text).slice(-KEPT_CHARACTERS);
  });
  // A program need not read its input.
  child.stdin.on('error', () => undefined).end(work.input);

  let killing: NodeJS.Timeout | undefined;
  const stop = (): void => {
    if (!clock.isOver()) clock.cutShort();
    isStopped = true;
    signalAll(child, 'SIGTERM');
    killing ??= setTimeout(() => signalAll(child, 'SIGKILL'), GRACE);
  };
  const timer = setTimeout(stop, Math.min(LONGEST_WAIT, Math.max(0, 1000 * clock.secondsLeft)));
  clock.signal?.addEventListener('abort', stop);
  if (clock.signal?.aborted) stop();

  const [status, signal] = await exited;
  for (const each of [timer, killing]) clearTimeout(each);
  clock.signal?.removeEventListener('abort', stop);
  signalAll(child, 'SIGKILL');
  watcher?.kill('SIGKILL');
  // A process that has left the group may hold the pipes open for ever.
  await Promise.race([closed, sleep(10 * GRACE, undefined, { ref: false })]);
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
  if (isStopped) return failure;
  if (status === 0) take(pending);
  return failure ?? (status === 0 ? undefined : crashReason(status, signal, errors));
}

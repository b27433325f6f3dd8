// The flag that carries trained angles from one run into the next, or into OpenQASM.
import { isPaid, isSimulated } from '../../circuit/device/simulated.js';
import { InputError } from '../../core/errors.js';
import { input, text } from '../../flags/flag.js';
import { warn } from '../terminal.js';

export const anglesFlag = input(
  text('<file>', "a circuit's angles: an earlier result in JSON, or a JSON list of numbers"),
);

/** The angles in a file, with the options that built their circuit, as far as a result names them and they are no code. */
export async function loadAngles(file: string): Promise<{
  angles: number[];
  circuit: { ansatz?: string; depth?: number; trainFixedAngles?: true; backend?: string };
}> {
  const { readText } = await import('../../node/files.js');
  const { parseJson } = await import('../../core/json.js');
  const { builtInAnsatz } = await import('../../vqe/circuits/choice.js');
  const content = Object(parseJson(await readText(file), file));
  const { parameters: angles = content, ansatz, depth } = Object(content.details);
  if (!Array.isArray(angles) || !angles.every(Number.isFinite))
    throw new InputError({
      file,
      cause: 'this holds no list of angles',
      fix: 'Give what `solve --json` printed for vqe or qaoa, or a JSON list of numbers',
    });
  const backend: unknown = builtInAnsatz(ansatz)?.traits.followsDevice ? content.options?.backend : undefined;
  if (isPaid(backend))
    warn(
      `The angles in ${file} suit the lines of ${backend} as it was calibrated then. On other lines they make another state.`,
    );
  return {
    angles,
    circuit: {
      ...(builtInAnsatz(ansatz) && { ansatz }),
      ...(isSimulated(backend) && { backend: backend as string }),
      ...(Number.isInteger(depth) && { depth }),
      ...(content.options?.trainFixedAngles === true && { trainFixedAngles: true }),
    },
  };
}

// A link's fragment is `VERSION.PAYLOAD`, where the payload is JSON in base64url. Browsers send no fragment to a server.
import { byView, INITIAL, PLAIN, VIEWS, type Settings, type ViewName } from './settings.js';

const VERSION = 1;

export interface Linked {
  view: ViewName;
  settings: Settings;
  /** Whether the link was made beside the user's own files, which it does not hold. */
  ownFiles: boolean;
}

const DEFAULT_PAGE: Linked = { view: 'market', settings: INITIAL, ownFiles: false };

/** It holds the settings that are at their initial values too, so that a later release may change those. */
export function toFragment(linked: Linked): string {
  const bytes = new TextEncoder().encode(JSON.stringify(linked));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `#${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

const isValues = (values: unknown): boolean =>
  typeof values === 'object' && values !== null && Object.values(values).every((value) => typeof value === 'string');

function decode(payload: string): Linked | undefined {
  try {
    const bytes = Uint8Array.from(atob(payload.replaceAll('-', '+').replaceAll('_', '/')), (byte) =>
      byte.charCodeAt(0),
    );
    const { view, settings, ownFiles } = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
    if (!VIEWS.includes(view) || ![settings[view], ...Object.values(settings)].every(isValues)) return undefined;
    // A link knows only the views of its own release. Any other starts from its initial settings.
    const filled = byView((name) => (settings[name] ? { ...PLAIN[name], ...settings[name] } : INITIAL[name]));
    return { view, settings: filled, ownFiles: ownFiles === true };
  } catch {
    return undefined;
  }
}

/** What a fragment restores, and what its reader must be told. One that cannot be read gives the default page. */
export function fromFragment(fragment: string): Linked & { message?: string } {
  if (fragment.length <= 1) return DEFAULT_PAGE;
  const [, version, payload] = /^#(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (Number(version) > VERSION)
    return {
      ...DEFAULT_PAGE,
      message: 'This link is from a later release of tensorfolio, so the default page is shown.',
    };
  const linked = Number(version) === VERSION && decode(payload);
  if (!linked) return { ...DEFAULT_PAGE, message: 'This link is damaged or cut short, so the default page is shown.' };
  return linked;
}

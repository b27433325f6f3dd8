import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { VIEW_NAMES, VIEWS, type ViewName } from './settings/settings.js';
import { fragmentOf, openLink, withFiles, withoutFiles, withSetting } from './settings/state.js';
import { latestFragment, useAddress } from './ui/address.js';
import { CopyButton } from './ui/copy-button.js';
import { droppedFiles } from './ui/given.js';
import { PageContext, usePage, type Page } from './ui/page.js';
import { viewWorkers } from './ui/pools.js';
import { AnsatzView } from './views/ansatz.js';
import { RaceView, TablesView } from './views/comparison.js';
import { MarketView } from './views/market.js';
import { StoredView } from './views/stored.js';
import { TradeView } from './views/trade.js';
import { toFailure } from './workers/protocol.js';

const COMPONENTS: Record<ViewName, () => VNode> = {
  market: MarketView,
  race: RaceView,
  tables: TablesView,
  ansatz: AnsatzView,
  trade: TradeView,
  file: StoredView,
};

/** A view starts when it is first shown. It then stays alive, and keeps its results, while another is shown. */
function Views(): VNode {
  const [{ view }, { current: opened }] = [usePage(), useRef(new Set<ViewName>())];
  return (
    <>
      {[...opened.add(view)].map((name) => {
        const View = COMPONENTS[name];
        return (
          <div key={name} hidden={name !== view}>
            <View />
          </div>
        );
      })}
    </>
  );
}

export function App(): VNode {
  const [state, setState] = useState(() => openLink(latestFragment(), {}));
  const [links, setLinks] = useState(0);
  const [sorting, setSorting] = useState(0);
  const { view, files, notice } = state;
  const fragment = fragmentOf(state);
  // Word of where some files went has been read by the time that the user moves on.
  const show = (name: ViewName): void =>
    setState((old) => ({ ...old, view: name, notice: old.notice?.isAlert ? old.notice : undefined }));
  // A link that is pasted into an open page starts the views afresh, and keeps the user's files.
  const onLink = (pasted: string): void => {
    setState((old) => openLink(pasted, old.files));
    setLinks((count) => count + 1);
  };
  useAddress(view, fragment, { onView: show, onLink });

  // Drops take turns, so that a later one always replaces an earlier one.
  const turn = useRef(Promise.resolve());
  const take: Page['take'] = (arriving, picker) => {
    setSorting((count) => count + 1);
    // What became of the files is said at the top.
    if (!picker) scrollTo(0, 0);
    turn.current = turn.current
      .then(async () => {
        const given = await arriving;
        const sorted = await viewWorkers.run('sortFiles', { given, picker });
        setState((old) => withFiles(old, given, sorted, picker));
      })
      .catch((error: unknown) => {
        const lines = [`The files were not taken. ${toFailure(error).message}`];
        setState((old) => ({ ...old, notice: { lines, isAlert: true } }));
      })
      .finally(() => setSorting((count) => count - 1));
  };
  const page: Page = {
    ...state,
    take,
    set: (name, key, value) => setState((old) => withSetting(old, name, key, value)),
    clear: (kind) => setState((old) => withoutFiles(old, kind)),
    release: (language) => setState((old) => ({ ...old, held: old.held.filter((name) => name !== language) })),
  };

  // The browser would leave the page to show a file that is dropped outside a picker.
  const onDrop = (event: DragEvent): void => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(droppedFiles(event.dataTransfer));
  };
  const offered = VIEWS.filter((name) => name !== 'file' || name === view || files.problem || files.stored);
  return (
    <PageContext.Provider value={page}>
      <div class="page" onDragOver={(event) => event.preventDefault()} onDrop={onDrop}>
        <header class="top">
          <span class="brand">
            <img src="icon.svg" alt="" width={24} height={24} />
            tensorfolio
          </span>
          <nav aria-label="Views">
            {offered.map((name) => (
              <button
                key={name}
                type="button"
                aria-current={name === view ? 'page' : undefined}
                onClick={() => show(name)}
              >
                {VIEW_NAMES[name]}
              </button>
            ))}
          </nav>
          <CopyButton label="Copy link" text={() => new URL(fragment, location.href).href} />
        </header>
        <main aria-busy={sorting > 0}>
          <div class="news" aria-live="polite">
            {sorting > 0 && <p class="notice">Looking at your files…</p>}
            {notice && sorting === 0 && (
              <div class="notice dismissible">
                <div role={notice.isAlert ? 'alert' : undefined}>
                  {notice.lines.map((line) => (
                    <p>{line}</p>
                  ))}
                </div>
                <button type="button" onClick={() => setState((old) => ({ ...old, notice: undefined }))}>
                  Dismiss
                </button>
              </div>
            )}
          </div>
          <Views key={links} />
        </main>
        <footer>
          Everything runs in this browser. Drop any file on the page, and it goes where it belongs. A link holds your
          settings and code, and never your files. Nothing here is investment advice.{' '}
          <a href="licences.txt" target="_blank">
            Licences
          </a>
        </footer>
      </div>
    </PageContext.Provider>
  );
}

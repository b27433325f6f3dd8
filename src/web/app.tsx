import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { fromFragment, toFragment } from './settings/link.js';
import { NO_FILES, VIEWS, type ViewName } from './settings/settings.js';
import { CopyButton } from './ui/copy-button.js';
import { useWhenSettled } from './ui/use-job.js';
import { AnsatzView } from './views/ansatz.js';
import { MarketView } from './views/market.js';
import { RaceView } from './views/race.js';
import { TradeView } from './views/trade.js';
import type { ViewProps } from './views/view.js';

const PAGES: Record<ViewName, [name: string, View: (props: ViewProps) => VNode]> = {
  market: ['Market', MarketView],
  race: ['Race', RaceView],
  ansatz: ['Ansatz', AnsatzView],
  trade: ['Trade', TradeView],
};

/** Milliseconds without a change before the address follows. Browsers limit how often it may change. */
const ADDRESS_DELAY = 200;

interface PlaygroundProps extends Pick<ViewProps, 'files' | 'setFiles'> {
  linked: ReturnType<typeof fromFragment>;
  revision: number;
}

function Playground({ linked, files, setFiles, revision }: PlaygroundProps): VNode {
  const [settings, setSettings] = useState(linked.settings);
  const [view, setView] = useState(linked.view);
  const [opened, setOpened] = useState([linked.view]);
  const [message, setMessage] = useState(linked.ownFiles && files.prices.length > 0 ? undefined : linked.message);
  const show = (name: ViewName): void => {
    setView(name);
    setOpened((names) => [...new Set([...names, name])]);
  };

  const fragment = toFragment({ view, settings, ownFiles: Object.values(files).some(({ length }) => length > 0) });
  const [firstFragment] = useState(fragment);
  useWhenSettled(
    fragment,
    ADDRESS_DELAY,
    () => (location.hash || fragment !== firstFragment) && history.replaceState(null, '', fragment),
  );

  // Files that are dropped anywhere else than on a picker are prices. The browser would leave the page to show them.
  const onDrop = (event: DragEvent): void => {
    if (!event.dataTransfer?.files.length || event.defaultPrevented) return;
    event.preventDefault();
    setFiles('prices', [...event.dataTransfer.files]);
    show('market');
  };
  return (
    <div class="page" onDragOver={(event) => event.preventDefault()} onDrop={onDrop}>
      <header class="top">
        <span class="brand">
          <img src="icon.svg" alt="" width={24} height={24} />
          tensorfolio
        </span>
        <nav aria-label="Views">
          {VIEWS.map((name) => (
            <button type="button" aria-current={name === view ? 'page' : undefined} onClick={() => show(name)}>
              {PAGES[name][0]}
            </button>
          ))}
        </nav>
        <CopyButton label="Copy link" text={() => new URL(fragment, location.href).href} />
      </header>
      <main>
        {message && (
          <p class="notice dismissible" role="alert">
            {message}
            <button type="button" onClick={() => setMessage(undefined)}>
              Dismiss
            </button>
          </p>
        )}
        {opened.map((name) => {
          const [, View] = PAGES[name];
          const set = (key: string, value: string): void =>
            setSettings((old) => ({ ...old, [name]: { ...old[name], [key]: value } }));
          const source = { files: files.prices, revision, values: settings.market };
          return (
            <div key={name} hidden={name !== view}>
              <View isShown={name === view} values={settings[name]} {...{ source, set, files, setFiles }} />
            </div>
          );
        })}
      </main>
      <footer>
        Everything runs in this browser. A link holds your settings and code, and never your files. Nothing here is
        investment advice.{' '}
        <a href="licences.txt" target="_blank">
          Licences
        </a>
      </footer>
    </div>
  );
}

/** A link that is pasted into an open page starts the views afresh, and keeps the user's files. */
export function App(): VNode {
  const [link, setLink] = useState(() => ({ count: 0, linked: fromFragment(location.hash) }));
  const [{ files, revision }, setStore] = useState({
    files: NO_FILES,
    revision: 0,
  });
  useEffect(
    () =>
      addEventListener('hashchange', () =>
        setLink(({ count }) => ({ count: count + 1, linked: fromFragment(location.hash) })),
      ),
    [],
  );
  const setFiles: ViewProps['setFiles'] = (kind, chosen) =>
    setStore((old) => ({
      // In the order in which the command line reads a folder.
      files: { ...old.files, [kind]: chosen.toSorted((a, b) => (a.name < b.name ? -1 : 1)) },
      revision: old.revision + Number(kind === 'prices'),
    }));
  return <Playground key={link.count} linked={link.linked} {...{ files, setFiles, revision }} />;
}

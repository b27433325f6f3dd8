import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { htmlTable, widthOf } from '../../report/forms/html-table.js';
import type { Card, Gallery } from '../tasks/sheet.js';
import { CAPTIONS } from './captions.js';
import { Chart } from './chart.js';
import { DownloadButton } from './download-button.js';
import { Lines, useWords } from './messages.js';
import { Scrolling } from './scrolling.js';

/** The characters of a table that fit in half of the results. */
const HALF_WIDTH = 68;

interface FrameProps {
  card: Card;
  title: string;
  isWide?: boolean;
  control?: VNode;
  children: ComponentChildren;
}

function Frame({ card, title, isWide, control, children }: FrameProps): VNode {
  const { id, caption = CAPTIONS[id] } = card;
  return (
    <section data-card={id} class={isWide ? 'card wide' : 'card'}>
      <header>
        <h2>{title}</h2>
        {control}
      </header>
      {caption && <p class="caption">{caption}</p>}
      {children}
    </section>
  );
}

function GalleryCard({ card }: { card: Card & Gallery }): VNode {
  const { picker, isSlider, pictures, first } = card;
  const [picked, pick] = useState<string>();
  const shown = pictures.find(({ label }) => label === picked) ?? pictures[first];
  const control = (
    <label>
      {picker}
      {isSlider ? (
        <>
          <input
            type="range"
            min={0}
            max={pictures.length - 1}
            value={pictures.indexOf(shown)}
            aria-valuetext={shown.label}
            onInput={({ currentTarget }) => pick(pictures[currentTarget.valueAsNumber].label)}
          />
          <span class="count" aria-hidden>
            {shown.label}
          </span>
        </>
      ) : (
        <select value={shown.label} onChange={({ currentTarget }) => pick(currentTarget.value)}>
          {pictures.map(({ label }) => (
            <option value={label}>{label}</option>
          ))}
        </select>
      )}
    </label>
  );
  return (
    <Frame card={card} title={shown.title} control={control}>
      <Chart picture={shown} />
    </Frame>
  );
}

function OneCard({ card, mayDownload }: { card: Card; mayDownload: boolean }): VNode {
  const inWords = useWords();
  if ('pictures' in card) return <GalleryCard card={card} />;
  if ('warnings' in card)
    return (
      <section data-card={card.id} class="notice warnings wide">
        <h2>{card.title}</h2>
        <Lines lines={card.warnings} />
      </section>
    );
  if ('picture' in card)
    return (
      <Frame card={card} title={card.picture.title}>
        <Chart picture={card.picture} />
      </Frame>
    );
  const { table, download } = card;
  return (
    <Frame
      card={card}
      title={table.title}
      isWide={widthOf(table) > HALF_WIDTH}
      control={download && mayDownload ? <DownloadButton {...download} /> : undefined}
    >
      <Scrolling
        html={htmlTable({ ...table, note: table.note && inWords(table.note), legend: table.legend?.map(inWords) })}
      />
    </Frame>
  );
}

/** The cards that are always in sight, and then each fold with its own. */
export function Cards({ cards, mayDownload = true }: { cards: Card[]; mayDownload?: boolean }): VNode {
  const under = (fold?: string): VNode => (
    <div class="cards">
      {cards.flatMap((card) => (card.fold === fold ? [<OneCard key={card.id} {...{ card, mayDownload }} />] : []))}
    </div>
  );
  return (
    <>
      {under()}
      {[...new Set(cards.flatMap(({ fold }) => fold ?? []))].map((fold) => (
        <details key={fold} class="folded">
          <summary>{fold}</summary>
          {under(fold)}
        </details>
      ))}
    </>
  );
}
